//! The Effects page.
