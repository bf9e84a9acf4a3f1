//! The acoustic-leaning kit. Band levels and decay times follow those of sampled drums.
//!
//! The tails of the drums' noise bands stand in for a small room.

use super::{Band, Glide, Partial, Point, Recipe, Series};

/// In the order of the pieces.
pub static KIT: [Recipe; 14] = [
    KICK, SNARE, SIDE_STICK, CLAP, CLOSED_HAT, PEDAL_HAT, OPEN_HAT, LOW_TOM, MID_TOM, HIGH_TOM,
    CRASH, RIDE, CHINA, COWBELL,
];

/// The upper bands are the beater, which carries the drum on small speakers.
const KICK: Recipe = Recipe {
    level_db: -10.7,
    pivot_hz: 110.0,
    width: 0.3,
    partials: &[
        Partial(53.0, 1.0, 0.35),
        Partial(53.0, -0.7, 0.07),
        Partial(97.0, -0.62, 0.2),
        Partial(139.0, 0.16, 0.14),
        Partial(212.0, -0.12, 0.15),
    ],
    glides: [Glide(1.1, 0.05), Glide(0.15, 0.4)],
    bands: &[
        Band(130.0, 1.0, -26.0, -26.0, 0.3),
        Band(350.0, 1.0, -21.0, -29.0, 0.28),
        Band(1000.0, 1.0, -23.0, -35.0, 0.3),
        Band(2500.0, 1.5, -18.0, -26.0, 0.23),
        Band(4400.0, 1.6, -19.0, -27.0, 0.19),
        Band(8000.0, 1.8, -30.0, -40.0, 0.15),
    ],
    snap_seconds: 0.03,
    ..Recipe::EMPTY
};

/// The wires answer the head a moment after the stick, which is the bloom.
const SNARE: Recipe = Recipe {
    level_db: -17.0,
    pivot_hz: 600.0,
    width: 0.35,
    partials: &[
        Partial(198.0, 1.0, 0.22),
        Partial(198.0, 0.12, 0.45),
        Partial(296.0, -0.34, 0.18),
        Partial(376.0, 0.22, 0.24),
        Partial(446.0, -0.26, 0.3),
        Partial(580.0, 0.17, 0.34),
        Partial(655.0, -0.17, 0.42),
    ],
    glides: [Glide(0.3, 0.03), Glide(0.08, 0.25)],
    bands: &[
        Band(260.0, 1.0, -22.0, -22.0, 0.42),
        Band(750.0, 1.0, -16.0, -21.0, 0.42),
        Band(1700.0, 1.0, -16.0, -18.0, 0.4),
        Band(3500.0, 1.1, -17.0, -17.0, 0.4),
        Band(6200.0, 1.3, -19.0, -18.0, 0.38),
        Band(10_000.0, 1.8, -25.0, -25.0, 0.32),
    ],
    snap_seconds: 0.06,
    bloom_seconds: 0.012,
    series: Series::Scattered(32),
    contour: &[Point(700.0, -17.0, 0.28), Point(1800.0, -19.0, 0.22), Point(4500.0, -24.0, 0.12)],
    soft_tail_db: 5.0,
    ..Recipe::EMPTY
};

const SIDE_STICK: Recipe = Recipe {
    level_db: -22.9,
    pivot_hz: 1300.0,
    width: 0.35,
    partials: &[
        Partial(470.0, 0.5, 0.08),
        Partial(215.0, -0.22, 0.12),
        Partial(785.0, -0.55, 0.1),
        Partial(1190.0, 1.0, 0.11),
        Partial(1440.0, -0.4, 0.09),
        Partial(2080.0, 0.55, 0.08),
        Partial(3090.0, -0.6, 0.07),
    ],
    bands: &[
        Band(900.0, 1.0, -14.0, -24.0, 0.4),
        Band(2200.0, 1.0, -9.0, -20.0, 0.4),
        Band(4600.0, 1.0, -6.0, -18.0, 0.33),
        Band(8500.0, 1.4, -12.0, -24.0, 0.24),
    ],
    snap_seconds: 0.055,
    series: Series::Scattered(32),
    contour: &[Point(1600.0, -14.0, 0.11), Point(4500.0, -9.0, 0.1), Point(9000.0, -17.0, 0.06)],
    ..Recipe::EMPTY
};

const CLAP: Recipe = Recipe {
    level_db: -25.4,
    pivot_hz: 1600.0,
    width: 0.45,
    bands: &[
        Band(280.0, 1.0, -18.0, -20.0, 0.35),
        Band(600.0, 1.5, -9.0, -13.0, 0.35),
        Band(1150.0, 1.8, -1.0, -6.0, 0.33),
        Band(2100.0, 1.6, -1.0, -6.0, 0.28),
        Band(4200.0, 1.2, -6.0, -10.0, 0.25),
        Band(9500.0, 1.0, -9.0, -13.0, 0.21),
    ],
    snap_seconds: 0.042,
    bursts: 3,
    gap_seconds: 0.009,
    ..Recipe::EMPTY
};

const CLOSED_HAT: Recipe = Recipe {
    level_db: -29.5,
    pivot_hz: 6000.0,
    width: 0.3,
    bands: &[
        Band(270.0, 1.0, -12.0, -20.0, 0.27),
        Band(1300.0, 1.0, -15.0, -22.0, 0.27),
        Band(4200.0, 1.3, -8.0, -11.0, 0.27),
        Band(8000.0, 1.4, -6.0, -6.0, 0.27),
        Band(14_000.0, 1.7, -5.0, -1.0, 0.24),
    ],
    snap_seconds: 0.025,
    bloom_seconds: 0.02,
    series: Series::Scattered(128),
    contour: &[
        Point(470.0, -24.0, 0.28),
        Point(1600.0, -19.0, 0.27),
        Point(4000.0, -9.0, 0.26),
        Point(9000.0, -6.0, 0.23),
        Point(15_500.0, -7.0, 0.2),
    ],
    soft_tail_db: -5.0,
    ..Recipe::EMPTY
};

/// The cymbals never meet quite flat, so they touch twice. The low band is the air between them.
const PEDAL_HAT: Recipe = Recipe {
    level_db: -30.8,
    pivot_hz: 6000.0,
    width: 0.3,
    bands: &[
        Band(260.0, 2.0, -12.0, -8.0, 0.24),
        Band(1200.0, 1.0, -16.0, -18.0, 0.23),
        Band(4200.0, 1.3, -12.0, -11.0, 0.22),
        Band(8000.0, 1.4, -9.0, -6.0, 0.21),
        Band(14_000.0, 1.7, -10.0, -2.0, 0.19),
    ],
    snap_seconds: 0.03,
    bloom_seconds: 0.008,
    bursts: 2,
    gap_seconds: 0.005,
    series: Series::Scattered(128),
    contour: &[
        Point(470.0, -22.0, 0.26),
        Point(1600.0, -19.0, 0.24),
        Point(4000.0, -14.0, 0.23),
        Point(9000.0, -11.0, 0.2),
        Point(15_500.0, -13.0, 0.17),
    ],
    ..Recipe::EMPTY
};

const OPEN_HAT: Recipe = Recipe {
    level_db: -36.4,
    pivot_hz: 6000.0,
    width: 0.35,
    bands: &[
        Band(400.0, 1.0, -16.0, -24.0, 1.5),
        Band(1500.0, 1.0, -14.0, -20.0, 2.2),
        Band(4200.0, 1.3, -7.0, -10.0, 2.6),
        Band(8000.0, 1.4, -4.0, -6.0, 2.6),
        Band(14_000.0, 1.7, -4.0, -6.0, 2.5),
    ],
    snap_seconds: 0.35,
    bloom_seconds: 0.03,
    series: Series::Scattered(128),
    contour: &[
        Point(470.0, -13.0, 2.4),
        Point(1600.0, -12.0, 2.9),
        Point(4000.0, -6.0, 3.0),
        Point(9000.0, -5.0, 2.8),
        Point(15_500.0, -9.0, 2.5),
    ],
    soft_tail_db: -7.0,
    ..Recipe::EMPTY
};

/// A tom of any size. Its two heads are never quite in tune, and beat slowly.
macro_rules! tom {
    ($hz:expr, $seconds:expr, $noise_db:expr) => {
        Recipe {
            pivot_hz: 2.0 * $hz,
            width: 0.5,
            partials: &[
                Partial($hz, 1.0, $seconds),
                Partial(1.012 * $hz, -0.2, 0.45 * $seconds),
                Partial(1.5 * $hz, -0.2, 0.55 * $seconds),
                Partial(1.83 * $hz, 0.2, 0.35 * $seconds),
                Partial(2.26 * $hz, -0.22, 0.6 * $seconds),
                Partial(2.85 * $hz, 0.2, 0.5 * $seconds),
                Partial(3.45 * $hz, -0.12, 0.4 * $seconds),
            ],
            glides: [Glide(0.3, 0.06), Glide(0.16, 0.9)],
            bands: &[
                Band(3.0 * $hz, 1.0, $noise_db - 17.0, $noise_db - 25.0, 0.65),
                Band(8.0 * $hz, 1.0, $noise_db - 14.0, $noise_db - 27.0, 0.45),
                Band(1900.0, 1.0, $noise_db - 15.0, $noise_db - 29.0, 0.3),
                Band(4200.0, 1.0, $noise_db - 17.0, $noise_db - 31.0, 0.24),
                Band(8000.0, 1.0, $noise_db - 25.0, $noise_db - 40.0, 0.2),
            ],
            snap_seconds: 0.05,
            series: Series::Scattered(32),
            contour: &[
                Point(3.5 * $hz, -16.0, 0.55),
                Point(1200.0, -20.0, 0.3),
                Point(3000.0, -25.0, 0.15),
            ],
            ..Recipe::EMPTY
        }
    };
}

const LOW_TOM: Recipe = Recipe { level_db: -17.0, ..tom!(80.0, 1.4, 2.0) };
const MID_TOM: Recipe = Recipe { level_db: -17.0, ..tom!(104.0, 1.35, 0.0) };
const HIGH_TOM: Recipe = Recipe { level_db: -17.0, ..tom!(134.0, 1.2, 0.0) };

const CRASH: Recipe = Recipe {
    level_db: -31.6,
    pivot_hz: 4000.0,
    width: 0.55,
    bands: &[
        Band(520.0, 1.3, -8.0, -19.0, 5.0),
        Band(1300.0, 1.2, -8.0, -19.0, 4.8),
        Band(2700.0, 1.5, -6.0, -14.0, 4.6),
        Band(4600.0, 1.5, -5.0, -7.0, 3.9),
        Band(7400.0, 1.8, -7.0, -6.0, 3.0),
        Band(11_000.0, 2.2, -11.0, -12.0, 2.4),
        Band(15_000.0, 2.5, -18.0, -22.0, 1.8),
    ],
    snap_seconds: 0.25,
    bloom_seconds: 0.2,
    series: Series::Scattered(288),
    contour: &[
        Point(310.0, -26.0, 6.0),
        Point(520.0, -15.0, 5.0),
        Point(1400.0, -16.0, 5.6),
        Point(2600.0, -9.0, 6.2),
        Point(4200.0, -2.0, 5.2),
        Point(7500.0, -4.0, 3.7),
        Point(12_500.0, -12.0, 2.5),
    ],
    soft_tail_db: -10.0,
    ..Recipe::EMPTY
};

/// A strong snap over a quiet tail keeps each stroke distinct in a fast pattern.
const RIDE: Recipe = Recipe {
    level_db: -35.4,
    pivot_hz: 5000.0,
    width: 0.45,
    bands: &[
        Band(450.0, 1.0, -12.0, -26.0, 3.2),
        Band(1500.0, 1.0, -10.0, -22.0, 3.0),
        Band(3800.0, 1.3, -2.0, -16.0, 2.8),
        Band(7500.0, 1.4, 3.0, -11.0, 2.0),
        Band(12_500.0, 1.6, 3.0, -9.0, 1.2),
    ],
    snap_seconds: 0.05,
    bloom_seconds: 0.06,
    series: Series::Scattered(256),
    contour: &[
        Point(290.0, -16.0, 4.2),
        Point(650.0, -22.0, 3.8),
        Point(1400.0, -15.0, 3.6),
        Point(3300.0, -6.0, 3.2),
        Point(7500.0, -1.0, 2.0),
        Point(10_500.0, -1.0, 1.3),
        Point(15_000.0, -7.0, 0.9),
    ],
    soft_tail_db: -5.0,
    ..Recipe::EMPTY
};

/// More noise than modes, and soon over.
const CHINA: Recipe = Recipe {
    level_db: -34.6,
    pivot_hz: 3500.0,
    width: 0.55,
    bands: &[
        Band(600.0, 1.0, -11.0, -23.0, 5.0),
        Band(1400.0, 1.8, -5.0, -13.0, 3.3),
        Band(2600.0, 1.8, -2.0, -5.0, 2.2),
        Band(4300.0, 1.8, -1.0, 0.0, 1.7),
        Band(7000.0, 1.8, -4.0, -4.0, 1.5),
        Band(11_500.0, 2.0, -9.0, -12.0, 1.3),
    ],
    snap_seconds: 0.2,
    bloom_seconds: 0.06,
    series: Series::Scattered(128),
    contour: &[
        Point(240.0, -30.0, 5.5),
        Point(700.0, -25.0, 4.8),
        Point(1400.0, -13.0, 3.5),
        Point(3400.0, -4.0, 2.1),
        Point(6000.0, -6.0, 1.6),
        Point(10_000.0, -14.0, 1.3),
    ],
    soft_tail_db: -7.0,
    ..Recipe::EMPTY
};

const COWBELL: Recipe = Recipe {
    level_db: -21.7,
    pivot_hz: 1000.0,
    width: 0.25,
    partials: &[
        Partial(478.0, 0.8, 0.35),
        Partial(478.0, 0.6, 0.09),
        Partial(712.0, -0.2, 0.16),
        Partial(1015.0, 0.16, 0.2),
        Partial(1640.0, -0.14, 0.25),
        Partial(1990.0, 0.2, 0.26),
        Partial(2510.0, -0.38, 0.32),
        Partial(2680.0, 0.24, 0.24),
    ],
    bands: &[
        Band(1200.0, 1.0, -16.0, -30.0, 0.35),
        Band(3500.0, 1.0, -12.0, -25.0, 0.28),
        Band(8000.0, 1.2, -14.0, -27.0, 0.16),
    ],
    snap_seconds: 0.025,
    series: Series::Scattered(32),
    contour: &[
        Point(1800.0, -22.0, 0.26),
        Point(4000.0, -14.0, 0.22),
        Point(7000.0, -13.0, 0.14),
        Point(11_000.0, -22.0, 0.09),
    ],
    ..Recipe::EMPTY
};
