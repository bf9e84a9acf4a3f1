//! The rack.
