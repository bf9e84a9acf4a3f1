//! Where unison copies lie in pitch and in the stereo field.

/// The most copies that an oscillator plays.
pub const MAX_UNISON: usize = 16;

/// The side that a copy leans to at full spread, from -1 (left) to 1.
///
/// Copies are evenly spaced in pitch, lowest first. Each flat one faces its sharp twin across the
/// field, and every other pair is turned round, so that neither side sounds sharp.
pub(super) fn side(copy: usize, copies: usize) -> f32 {
    if copies < 2 {
        return 0.0;
    }
    let place = 2.0 * copy as f32 / (copies - 1) as f32 - 1.0;
    let pair = copy.min(copies - 1 - copy);
    if pair.is_multiple_of(2) { place } else { -place }
}

/// The mean square of [`side`] over the copies.
pub(super) fn side_power(copies: usize) -> f32 {
    if copies < 2 { 0.0 } else { (copies + 1) as f32 / (3 * (copies - 1)) as f32 }
}
