//! The physical models.
