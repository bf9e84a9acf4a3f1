//! The drum kit and the Euclidean patterns, measured from outside.

mod controls;
mod euclid;
mod meter;
mod player;
mod playing;
mod real_time;
mod sound;
