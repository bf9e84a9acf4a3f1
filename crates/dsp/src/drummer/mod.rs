//! A drummer who listens.
//!
//! The [`Listener`] turns sound or notes into onsets and an [`Impression`] of the playing. The
//! [`Follower`] turns onsets into a beat. The [`Player`] tries a [`style`]'s rules against both,
//! and plays its patterns. All of it is causal, and only [`Listener::new`] allocates.

mod listener;
mod player;
pub mod style;
mod tempo;

pub use listener::{Detector, Heard, Impression, Listener, Listening};
pub use player::{Feel, Light, Player, Span, Stroke, Verdict};
pub use tempo::{Follower, Following, Pulse};
