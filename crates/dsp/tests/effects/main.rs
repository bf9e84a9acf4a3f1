//! The rack's units and the analysers, measured against theory.

mod analysis;
mod compressor;
mod delay;
mod drive;
mod equaliser;
mod every_unit;
mod gate;
mod modulation;
mod reverb;
mod rig;
mod slot;
