//! The parameters of the model strip.
