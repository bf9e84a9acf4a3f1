//! The 808-like kit: nearly pure damped sines for drums, and six square waves for all the cymbals.

use super::{Band, Glide, OFF, Partial, Point, Recipe, Series};

/// In the order of the pieces.
pub static KIT: [Recipe; 14] = [
    KICK, SNARE, SIDE_STICK, CLAP, CLOSED_HAT, PEDAL_HAT, OPEN_HAT, LOW_TOM, MID_TOM, HIGH_TOM,
    CRASH, RIDE, CHINA, COWBELL,
];

const KICK: Recipe = Recipe {
    level_db: -8.8,
    pivot_hz: 100.0,
    partials: &[Partial(50.0, 1.0, 0.62), Partial(100.0, 0.12, 0.22), Partial(150.0, 0.09, 0.16)],
    glides: [Glide(2.0, 0.045), Glide(0.1, 0.5)],
    bands: &[Band(400.0, 0.8, -12.0, OFF, 0.1), Band(1600.0, 0.8, -20.0, OFF, 0.1)],
    snap_seconds: 0.01,
    ..Recipe::MACHINE
};

const SNARE: Recipe = Recipe {
    level_db: -16.5,
    pivot_hz: 900.0,
    partials: &[Partial(172.0, 1.0, 0.24), Partial(172.0, -0.5, 0.06), Partial(328.0, -0.55, 0.15)],
    glides: [Glide(0.2, 0.02), Glide(0.0, 1.0)],
    bands: &[
        Band(2600.0, 1.1, OFF, -6.5, 0.23),
        Band(5000.0, 1.0, OFF, -6.5, 0.23),
        Band(9000.0, 1.4, OFF, -12.0, 0.22),
    ],
    snap_seconds: 0.02,
    bloom_seconds: 0.006,
    ..Recipe::MACHINE
};

const SIDE_STICK: Recipe = Recipe {
    level_db: -14.2,
    pivot_hz: 1000.0,
    partials: &[
        Partial(455.0, 0.8, 0.06),
        Partial(1667.0, 1.0, 0.04),
        Partial(1365.0, 0.2, 0.035),
        Partial(2577.0, 0.25, 0.03),
        Partial(3790.0, 0.2, 0.025),
        Partial(5000.0, 0.15, 0.02),
    ],
    bands: &[Band(5000.0, 0.8, -10.0, OFF, 0.1)],
    snap_seconds: 0.012,
    ..Recipe::MACHINE
};

/// Three quick bursts and a fourth with a tail, as from several hands in a room.
const CLAP: Recipe = Recipe {
    level_db: -21.3,
    pivot_hz: 1400.0,
    width: 0.15,
    bands: &[
        Band(1080.0, 1.8, 0.0, -11.0, 0.62),
        Band(2000.0, 1.3, -3.0, -16.0, 0.42),
        Band(4300.0, 1.1, -6.0, -17.0, 0.2),
        Band(8500.0, 1.2, -11.0, -22.0, 0.19),
    ],
    snap_seconds: 0.05,
    bursts: 4,
    gap_seconds: 0.0105,
    ..Recipe::MACHINE
};

/// The hi-hats differ only in their envelopes.
macro_rules! hat {
    ($seconds:expr, $snap_db:expr, $snap_seconds:expr) => {
        Recipe {
            pivot_hz: 7000.0,
            bands: &[
                Band(7500.0, 2.0, $snap_db, -12.0, $seconds),
                Band(11_000.0, 1.8, $snap_db, -10.0, $seconds),
            ],
            snap_seconds: $snap_seconds,
            series: Series::Squares,
            contour: &[
                Point(1500.0, -36.0, $seconds),
                Point(3500.0, -17.0, $seconds),
                Point(7000.0, 0.0, $seconds),
                Point(10_000.0, -1.0, $seconds),
                Point(16_000.0, -12.0, $seconds),
            ],
            ..Recipe::MACHINE
        }
    };
}

const CLOSED_HAT: Recipe = Recipe { level_db: -23.7, ..hat!(0.12, -8.0, 0.015) };
const PEDAL_HAT: Recipe = Recipe { level_db: -28.7, ..hat!(0.2, -14.0, 0.03) };
const OPEN_HAT: Recipe = Recipe { level_db: -30.4, ..hat!(1.1, -8.0, 0.1) };

/// A tom of any size, with a little low noise for a room.
macro_rules! tom {
    ($hz:expr, $seconds:expr) => {
        Recipe {
            pivot_hz: 2.0 * $hz,
            partials: &[
                Partial($hz, 1.0, $seconds),
                Partial(2.0 * $hz, 0.04, 0.5 * $seconds),
                Partial(3.0 * $hz, 0.02, 0.4 * $seconds),
            ],
            glides: [Glide(0.35, 0.03), Glide(0.1, 0.5)],
            bands: &[
                Band(3.0 * $hz, 0.7, -22.0, -34.0, $seconds),
                Band(1800.0, 0.7, -24.0, OFF, 0.1),
            ],
            snap_seconds: 0.012,
            ..Recipe::MACHINE
        }
    };
}

const LOW_TOM: Recipe = Recipe { level_db: -13.2, ..tom!(92.0, 0.6) };
const MID_TOM: Recipe = Recipe { level_db: -13.1, ..tom!(134.0, 0.48) };
const HIGH_TOM: Recipe = Recipe { level_db: -12.2, ..tom!(186.0, 0.36) };

const CRASH: Recipe = Recipe {
    level_db: -30.3,
    pivot_hz: 5500.0,
    width: 0.3,
    bands: &[
        Band(1400.0, 1.2, -20.0, -25.0, 3.4),
        Band(3500.0, 2.0, -10.0, -13.0, 3.6),
        Band(7100.0, 2.0, -2.0, -8.0, 2.6),
        Band(11_000.0, 1.8, -3.0, -11.0, 1.6),
    ],
    snap_seconds: 0.4,
    series: Series::Squares,
    contour: &[
        Point(800.0, -30.0, 3.6),
        Point(2000.0, -16.0, 3.8),
        Point(3450.0, -4.0, 3.8),
        Point(5000.0, -6.0, 3.2),
        Point(7100.0, -1.0, 2.5),
        Point(15_000.0, -13.0, 1.3),
    ],
    ..Recipe::MACHINE
};

const RIDE: Recipe = Recipe {
    level_db: -32.2,
    pivot_hz: 6000.0,
    width: 0.3,
    bands: &[
        Band(1400.0, 1.2, -20.0, -28.0, 2.6),
        Band(3500.0, 2.0, -12.0, -22.0, 2.5),
        Band(8000.0, 1.5, 0.0, -15.0, 1.5),
        Band(12_000.0, 2.0, -5.0, -19.0, 1.0),
    ],
    snap_seconds: 0.09,
    series: Series::Squares,
    contour: &[
        Point(500.0, -32.0, 3.0),
        Point(1600.0, -21.0, 3.0),
        Point(3450.0, -9.0, 2.4),
        Point(7100.0, 0.0, 1.6),
        Point(10_000.0, -2.0, 1.3),
        Point(15_000.0, -14.0, 1.0),
    ],
    ..Recipe::MACHINE
};

const CHINA: Recipe = Recipe {
    level_db: -31.3,
    pivot_hz: 3500.0,
    width: 0.3,
    bands: &[
        Band(900.0, 1.2, -14.0, -21.0, 2.2),
        Band(1900.0, 2.0, -5.0, -11.0, 1.9),
        Band(3450.0, 2.0, 0.0, -4.0, 1.6),
        Band(6500.0, 1.5, -3.0, -8.0, 1.2),
    ],
    snap_seconds: 0.2,
    series: Series::Squares,
    contour: &[
        Point(500.0, -27.0, 2.3),
        Point(1500.0, -8.0, 2.3),
        Point(3450.0, 0.0, 1.8),
        Point(7000.0, -7.0, 1.3),
        Point(12_000.0, -18.0, 1.0),
    ],
    ..Recipe::MACHINE
};

const COWBELL: Recipe = Recipe {
    level_db: -18.8,
    pivot_hz: 1000.0,
    partials: &[
        Partial(800.0, 0.5, 0.6),
        Partial(800.0, 1.0, 0.07),
        Partial(540.0, 0.2, 0.6),
        Partial(540.0, 0.4, 0.07),
        Partial(1620.0, 0.16, 0.5),
        Partial(2400.0, 0.18, 0.45),
        Partial(2700.0, 0.08, 0.45),
        Partial(4000.0, 0.07, 0.4),
    ],
    bands: &[Band(2500.0, 1.0, -20.0, OFF, 0.1)],
    snap_seconds: 0.02,
    ..Recipe::MACHINE
};
