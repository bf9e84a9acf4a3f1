//! The model strip.
