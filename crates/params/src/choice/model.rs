//! The lists that the model strip chooses from.
