//! Processors for a stereo bus.

mod fader;
mod limiter;

pub use fader::Fader;
pub use limiter::Limiter;
