//! The choice of channels: how one is taken out of a stereo signal, and put back.

use super::parts::Row;

/// What a unit treats. A single channel goes to both of its inputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Channels {
    /// Both sides.
    #[default]
    Stereo,
    /// The left side.
    Left,
    /// The right side.
    Right,
    /// Half their sum.
    Mid,
    /// Half their difference.
    Side,
}

impl Channels {
    /// Takes the treated channel out of `whole`.
    #[inline(always)]
    pub(super) fn select(self, whole: &[Row; 2]) -> [Row; 2] {
        let [left, right] = whole;
        match self {
            Self::Stereo => *whole,
            Self::Left => [*left; 2],
            Self::Right => [*right; 2],
            Self::Mid => [std::array::from_fn(|n| 0.5 * (left[n] + right[n])); 2],
            Self::Side => [std::array::from_fn(|n| 0.5 * (left[n] - right[n])); 2],
        }
    }

    /// Puts it back.
    #[inline(always)]
    pub(super) fn replace(self, whole: &mut [Row; 2], treated: &[Row; 2]) {
        match self {
            Self::Stereo => *whole = *treated,
            Self::Left => whole[0] = treated[0],
            Self::Right => whole[1] = treated[1],
            Self::Mid | Self::Side => {
                let sign = if self == Self::Mid { 1.0 } else { -1.0 };
                let [left, right] = whole;
                for ((left, right), treated) in left.iter_mut().zip(right).zip(treated[0]) {
                    let other = 0.5 * (*left - sign * *right);
                    (*left, *right) = (treated + other, sign * (treated - other));
                }
            }
        }
    }
}
