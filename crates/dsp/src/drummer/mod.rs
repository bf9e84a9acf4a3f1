//! The drummer.
