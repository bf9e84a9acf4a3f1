//! Scala files.
