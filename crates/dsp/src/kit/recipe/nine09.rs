//! The 909-like kit: drums with a deep sweep and a click, and bright cymbals that end early.

use super::{Band, Glide, OFF, Partial, Point, Recipe, Series};

/// In the order of the pieces.
pub static KIT: [Recipe; 14] = [
    KICK, SNARE, SIDE_STICK, CLAP, CLOSED_HAT, PEDAL_HAT, OPEN_HAT, LOW_TOM, MID_TOM, HIGH_TOM,
    CRASH, RIDE, CHINA, COWBELL,
];

/// The odd harmonics are what is left of the rounded triangle wave.
const KICK: Recipe = Recipe {
    level_db: -7.3,
    pivot_hz: 110.0,
    partials: &[
        Partial(52.0, 1.0, 0.42),
        Partial(52.0, -0.5, 0.13),
        Partial(104.0, 0.06, 0.2),
        Partial(156.0, 0.07, 0.25),
        Partial(260.0, 0.02, 0.2),
    ],
    glides: [Glide(2.6, 0.075), Glide(0.7, 0.25)],
    bands: &[Band(1100.0, 0.8, -15.0, -38.0, 0.1), Band(3600.0, 0.8, -13.0, -34.0, 0.1)],
    snap_seconds: 0.018,
    ..Recipe::MACHINE
};

const SNARE: Recipe = Recipe {
    level_db: -16.8,
    pivot_hz: 700.0,
    width: 0.15,
    partials: &[
        Partial(172.0, 1.0, 0.28),
        Partial(172.0, -0.4, 0.06),
        Partial(278.0, -0.5, 0.17),
        Partial(516.0, 0.1, 0.14),
        Partial(834.0, -0.05, 0.1),
    ],
    glides: [Glide(0.7, 0.07), Glide(0.0, 1.0)],
    bands: &[
        Band(900.0, 0.8, -22.0, -19.0, 0.32),
        Band(2400.0, 0.9, -17.0, -13.0, 0.38),
        Band(5200.0, 1.0, -14.0, -12.0, 0.38),
        Band(9500.0, 1.2, -15.0, -15.0, 0.32),
    ],
    snap_seconds: 0.1,
    bloom_seconds: 0.004,
    ..Recipe::MACHINE
};

const SIDE_STICK: Recipe = Recipe {
    level_db: -16.3,
    pivot_hz: 900.0,
    partials: &[
        Partial(495.0, 1.0, 0.07),
        Partial(222.0, 0.6, 0.08),
        Partial(1010.0, 0.9, 0.055),
        Partial(1500.0, 0.35, 0.04),
        Partial(2020.0, 0.3, 0.035),
        Partial(3030.0, 0.2, 0.03),
    ],
    bands: &[Band(2500.0, 1.0, -10.0, OFF, 0.1), Band(6000.0, 1.0, -12.0, OFF, 0.1)],
    snap_seconds: 0.018,
    ..Recipe::MACHINE
};

const CLAP: Recipe = Recipe {
    level_db: -23.5,
    pivot_hz: 1500.0,
    width: 0.25,
    bands: &[
        Band(750.0, 2.0, -8.0, -17.0, 0.45),
        Band(1200.0, 2.2, 0.0, -8.0, 0.45),
        Band(2400.0, 1.4, -2.0, -11.0, 0.38),
        Band(5000.0, 1.1, -6.0, -15.0, 0.3),
        Band(9500.0, 1.3, -12.0, -21.0, 0.25),
    ],
    snap_seconds: 0.04,
    bursts: 4,
    gap_seconds: 0.0085,
    ..Recipe::MACHINE
};

/// The hi-hats differ only in their envelopes.
macro_rules! hat {
    ($seconds:expr, $snap_db:expr, $snap_seconds:expr) => {
        Recipe {
            pivot_hz: 7000.0,
            width: 0.15,
            bands: &[
                Band(1500.0, 1.0, $snap_db - 15.0, -26.0, $seconds),
                Band(5500.0, 1.5, $snap_db - 3.0, -9.0, $seconds),
                Band(9000.0, 1.6, $snap_db, -4.0, $seconds),
                Band(13_000.0, 2.0, $snap_db - 2.0, -6.0, 0.9 * $seconds),
            ],
            snap_seconds: $snap_seconds,
            soft_tail_db: -5.0,
            series: Series::Scattered(96),
            contour: &[
                Point(610.0, -26.0, $seconds),
                Point(2500.0, -16.0, $seconds),
                Point(5500.0, -4.0, $seconds),
                Point(9000.0, -2.0, $seconds),
                Point(14_500.0, -8.0, 0.9 * $seconds),
            ],
            ..Recipe::MACHINE
        }
    };
}

const CLOSED_HAT: Recipe = Recipe { level_db: -28.7, ..hat!(0.17, -2.0, 0.03) };
const PEDAL_HAT: Recipe = Recipe { level_db: -29.3, ..hat!(0.13, -10.0, 0.03) };
const OPEN_HAT: Recipe = Recipe { level_db: -33.8, ..hat!(1.0, -2.0, 0.15) };

/// A tom of any size.
macro_rules! tom {
    ($hz:expr, $seconds:expr) => {
        Recipe {
            pivot_hz: 2.0 * $hz,
            partials: &[
                Partial($hz, 1.0, $seconds),
                Partial($hz, -0.3, 0.2 * $seconds),
                Partial(1.5 * $hz, 0.3, 0.4 * $seconds),
                Partial(2.75 * $hz, 0.16, 0.3 * $seconds),
                Partial(3.0 * $hz, 0.06, 0.5 * $seconds),
            ],
            glides: [Glide(0.45, 0.08), Glide(0.35, 0.7)],
            bands: &[Band(900.0, 0.7, -19.0, -31.0, 0.3), Band(3500.0, 0.7, -17.0, -29.0, 0.25)],
            ..Recipe::MACHINE
        }
    };
}

const LOW_TOM: Recipe = Recipe { level_db: -14.0, ..tom!(84.0, 0.75) };
const MID_TOM: Recipe = Recipe { level_db: -14.0, ..tom!(112.0, 0.65) };
const HIGH_TOM: Recipe = Recipe { level_db: -13.8, ..tom!(150.0, 0.55) };

const CRASH: Recipe = Recipe {
    level_db: -32.5,
    pivot_hz: 4500.0,
    width: 0.4,
    bands: &[
        Band(800.0, 1.2, -9.0, -18.0, 2.6),
        Band(2400.0, 1.2, -5.0, -10.0, 3.0),
        Band(4800.0, 1.4, -2.0, -4.0, 3.0),
        Band(8000.0, 1.6, -3.0, -3.0, 2.6),
        Band(12_000.0, 2.0, -7.0, -8.0, 2.1),
    ],
    snap_seconds: 0.25,
    bloom_seconds: 0.06,
    series: Series::Scattered(192),
    contour: &[
        Point(420.0, -18.0, 3.2),
        Point(1500.0, -13.0, 3.4),
        Point(3600.0, -4.0, 3.3),
        Point(7500.0, -4.0, 2.7),
        Point(13_500.0, -11.0, 2.0),
    ],
    soft_tail_db: -5.0,
    ..Recipe::MACHINE
};

const RIDE: Recipe = Recipe {
    level_db: -34.4,
    pivot_hz: 5500.0,
    width: 0.35,
    bands: &[
        Band(3800.0, 1.3, -6.0, -16.0, 2.4),
        Band(7500.0, 1.5, 0.0, -9.0, 2.1),
        Band(12_000.0, 1.8, 0.0, -9.0, 1.6),
    ],
    snap_seconds: 0.06,
    series: Series::Scattered(160),
    contour: &[
        Point(380.0, -22.0, 3.0),
        Point(1500.0, -17.0, 2.9),
        Point(3600.0, -3.0, 2.7),
        Point(7500.0, -1.0, 2.1),
        Point(14_500.0, -7.0, 1.4),
    ],
    soft_tail_db: -5.0,
    ..Recipe::MACHINE
};

const CHINA: Recipe = Recipe {
    level_db: -32.2,
    pivot_hz: 4000.0,
    width: 0.4,
    bands: &[
        Band(1500.0, 1.8, -5.0, -11.0, 1.7),
        Band(3100.0, 1.8, -1.0, -3.0, 1.5),
        Band(5400.0, 1.8, -1.0, -2.0, 1.3),
        Band(9500.0, 1.6, -5.0, -7.0, 1.1),
    ],
    snap_seconds: 0.15,
    bloom_seconds: 0.03,
    series: Series::Scattered(96),
    contour: &[
        Point(450.0, -20.0, 2.6),
        Point(1500.0, -9.0, 2.1),
        Point(3800.0, -3.0, 1.6),
        Point(11_000.0, -12.0, 1.1),
    ],
    soft_tail_db: -5.0,
    ..Recipe::MACHINE
};

const COWBELL: Recipe = Recipe {
    level_db: -19.8,
    pivot_hz: 1100.0,
    partials: &[
        Partial(587.0, 0.7, 0.32),
        Partial(587.0, 0.5, 0.06),
        Partial(845.0, 0.6, 0.28),
        Partial(845.0, 0.5, 0.06),
        Partial(1761.0, 0.25, 0.22),
        Partial(2535.0, 0.28, 0.2),
        Partial(2935.0, 0.14, 0.16),
        Partial(4225.0, 0.12, 0.13),
    ],
    bands: &[Band(3000.0, 1.0, -12.0, -32.0, 0.12), Band(7000.0, 1.0, -17.0, OFF, 0.1)],
    snap_seconds: 0.02,
    ..Recipe::MACHINE
};
