//! What a musician hears from the engine, measured against theory.

mod bad_input;
mod clicks;
mod envelopes;
mod expression;
mod filters;
mod mixer;
mod modes;
mod modulation;
mod oscillators;
mod remote;
mod repeatability;
mod voices;
