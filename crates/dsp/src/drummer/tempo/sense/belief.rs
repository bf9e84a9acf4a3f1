//! The odds of every tempo, phase and place in the bar, and of there being no beat at all.
//!
//! Each tempo is a row with a cell for every frame of a beat, and each cell has a lane for every beat
//! of a bar of four and of a bar of three. Odds move on by a cell in each frame, so they do not blur.
//! Nothing ever falls to zero, so it can always change its mind. The odds of changing must be as in
//! `training/belief.rs`.

use std::array::from_fn;
use std::ops::Range;

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use super::FRAME_SECONDS;

pub(super) const ROWS: usize = 56;
const SLOWEST_BPM: f64 = 58.0;
const FASTEST_BPM: f64 = 212.0;

/// Evidence is given at this many places in a beat.
pub(super) const BINS: usize = 24;

/// Four, three, and one to fill the vector.
pub(super) const LANES: usize = 8;
type Lanes = [f32; LANES];
const USED: Lanes = [1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0.0];
const NEXT: [usize; LANES] = [1, 2, 3, 0, 5, 6, 4, 7];
const LAST: [usize; LANES] = [3, 0, 1, 2, 6, 4, 5, 7];

/// The odds, in a frame, that a beat begins, that it ends, and that it jumps to anywhere.
const ENTER: f32 = 2e-3;
const LEAVE: f32 = 1e-4;
const JUMP: f32 = 2e-5;

/// The odds, at a beat, of going to each neighbouring tempo, of being a frame early, and as much of
/// being late, and of losing count of the bar.
const DRIFT: f32 = 0.04;
const SLIP: f32 = 0.08;
const MISCOUNT: f32 = 0.004;

/// Evidence for a beat is not hoarded beyond this, so that it can be used up in seconds.
const GREATEST_LEAD: f32 = 16.0;

/// What is this near to a guess supports it.
const NEAR_ROWS: f64 = 3.5;
const NEAR_FRAMES: f32 = 3.5;

/// How much likelier a frame's sound is for each thing that may be so.
#[derive(Clone)]
pub(super) struct Evidence {
    pub phases: [Lanes; BINS],
    /// In four and in three.
    pub tempos: [[f32; 2]; ROWS],
    pub idle: f32,
}

/// A position and a tempo.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Guess {
    pub beats: f64,
    pub rate_hz: f64,
}

/// The part of the belief that is near a guess.
#[derive(Clone, Copy, Debug, Default)]
pub struct Support {
    pub odds: f32,
    pub mean: Guess,
    /// The same odds, by which beat of a bar the guess's whole beat would be.
    lanes: Lanes,
}

impl Support {
    /// The odds for each beat of a bar of three, or else of four.
    pub fn places(&self, bar_beats: u8) -> &[f32] {
        &self.lanes[lanes_of(bar_beats)]
    }
}

fn lanes_of(bar_beats: u8) -> Range<usize> {
    if matches!(bar_beats, 3 | 6 | 9) { 4..7 } else { 0..4 }
}

/// The frames in a row's beat.
pub(super) fn period(row: usize) -> f32 {
    (1.0 / (rate_hz(row as f64) * FRAME_SECONDS)) as f32
}

fn rate_hz(row: f64) -> f64 {
    SLOWEST_BPM / 60.0 * (FASTEST_BPM / SLOWEST_BPM).powf(row / (ROWS - 1) as f64)
}

fn row_of(rate_hz: f64) -> f64 {
    (60.0 * rate_hz / SLOWEST_BPM).ln() / (FASTEST_BPM / SLOWEST_BPM).ln() * (ROWS - 1) as f64
}

#[derive(Clone, Copy)]
struct Cell {
    odds: Lanes,
    /// Where it is among the bins of evidence.
    bin: usize,
    share: f32,
    /// The odds that the beat ends after it, and of being in it when nothing is known.
    ending: f32,
    prior: f32,
}

#[derive(Clone)]
struct Row {
    period: f32,
    cells: Vec<Cell>,
}

impl Row {
    fn new(period: f32) -> Self {
        // A beat lasts one of four whole numbers of frames, whose mean is the period.
        let (count, part, sure) = (period as usize + 2, period.fract(), 1.0 - 2.0 * SLIP);
        let mix = |short: f32, long: f32| short + part * (long - short);
        let longest_first = [mix(0.0, SLIP), mix(SLIP, sure), mix(sure, SLIP), mix(SLIP, 0.0)];
        let cell = |n: usize| {
            let lasting: f32 = longest_first.iter().take(count - n).sum();
            let ending = longest_first.get(count - n - 1).map_or(0.0, |it| it / lasting.max(1e-9));
            let place = (n as f32 / period * BINS as f32).min(BINS as f32 - 1e-3);
            let (bin, prior) = (place as usize, lasting / (period * ROWS as f32 * 7.0));
            Cell { odds: [0.0; _], bin, share: place.fract(), ending, prior }
        };
        Self { period, cells: (0..count).map(cell).collect() }
    }

    /// For a cell and a position: the whole beats that the position is in after the cell's own
    /// beat, and how far the cell is ahead of it, in frames.
    fn lead(&self, cell: usize, beats: f64) -> (f32, f32) {
        let lead = cell as f32 / self.period - beats.rem_euclid(1.0) as f32;
        let whole = f32::from(lead > 0.5) - f32::from(lead < -0.5);
        (whole, (lead - whole) * self.period)
    }
}

#[derive(Clone)]
pub struct Belief {
    rows: Vec<Row>,
    idle: f32,
    /// All the odds added up. Dividing by it waits for the next frame.
    sum: f32,
    /// The likeliest cell.
    peak: Guess,
    /// The logarithm of how much better a beat has explained the sound, since it last did no better.
    lead: f32,
}

impl Belief {
    pub(super) fn new() -> Self {
        let rows = (0..ROWS).map(|row| Row::new(period(row))).collect();
        Self { rows, idle: 1.0, sum: 1.0, peak: Guess { beats: 0.0, rate_hz: 2.0 }, lead: 0.0 }
    }

    pub fn reset(&mut self) {
        let cells = self.rows.iter_mut().flat_map(|row| &mut row.cells);
        cells.for_each(|cell| cell.odds = [0.0; _]);
        (self.idle, self.sum, self.lead) = (1.0, 1.0, 0.0);
    }

    /// The odds that the sound has no beat.
    pub fn idle(&self) -> f32 {
        self.idle / self.sum
    }

    /// The evidence that it has one, in nepers. Unlike the odds, it goes on growing while a faint
    /// beat goes on.
    pub fn lead(&self) -> f32 {
        self.lead
    }

    /// Makes tempos less likely, the further they are from this one, by up to the share `most`.
    pub fn hold_to(&mut self, rate_hz: f64, most: f32) {
        if most == 0.0 {
            return;
        }
        let (middle, mut lost) = (row_of(rate_hz), 0.0);
        for (index, row) in self.rows.iter_mut().enumerate() {
            let share = most * (((index as f64 - middle) / NEAR_ROWS).powi(2) as f32).min(1.0);
            let mut had = [0.0; LANES];
            for cell in &mut row.cells {
                had = from_fn(|n| had[n] + cell.odds[n]);
                cell.odds = cell.odds.map(|odds| odds * (1.0 - share));
            }
            lost += share * had.iter().sum::<f32>();
        }
        self.sum -= lost;
    }

    /// The likeliest beat.
    pub fn best(&self) -> Support {
        self.support(self.support(self.peak).mean)
    }

    pub(super) fn update(&mut self, evidence: &Evidence) {
        // Nothing is fused, so every processor comes to the same odds.
        dispatch!(Level::new(), simd => self.weigh(simd, evidence));
    }

    #[inline(always)]
    fn weigh<S: Simd>(&mut self, simd: S, evidence: &Evidence) {
        let (idle, kept) = (self.idle(), (1.0 - LEAVE - JUMP) / self.sum);
        let (fresh, begun) = (ENTER * idle + JUMP * (1.0 - idle), self.beats_begun());
        let phases: [Lanes; BINS + 1] = from_fn(|bin| match bin {
            BINS => NEXT.map(|lane| evidence.phases[0][lane]),
            _ => evidence.phases[bin],
        });
        let (mut totals, mut peak) = (f32x8::splat(simd, 0.0), (0.0, 0, 0));
        for (index, (row, arriving)) in self.rows.iter_mut().zip(begun).enumerate() {
            let tempo = f32x8::from_fn(simd, |n| USED[n] * evidence.tempos[index][n / 4]);
            let mut arriving = f32x8::load_array(simd, arriving);
            for (frame, cell) in row.cells.iter_mut().enumerate() {
                let low = f32x8::load_array(simd, phases[cell.bin]);
                let high = f32x8::load_array(simd, phases[cell.bin + 1]);
                let seen = tempo * (low + (high - low) * cell.share);
                let odds = seen * (arriving * kept + fresh * cell.prior);
                arriving = f32x8::load_array(simd, cell.odds) * (1.0 - cell.ending);
                (cell.odds, totals) = (odds.to_array(), totals + odds);
                let (first, last) = odds.split();
                let [a, b, c, d] = (first + last).to_array();
                let height = (a + c) + (b + d);
                if height > peak.0 {
                    peak = (height, index, frame);
                }
            }
        }
        let (idle, beating) =
            ((1.0 - ENTER) * idle + LEAVE * (1.0 - idle), totals.iter().sum::<f32>());
        (self.idle, self.sum) = (evidence.idle * idle, evidence.idle * idle + beating);
        let gained = (beating / (1.0 - idle) / evidence.idle).ln();
        self.lead = (self.lead + gained).clamp(0.0, GREATEST_LEAD);
        let (_, row, frame) = peak;
        let beats = (frame as f32 / self.rows[row].period).into();
        self.peak = Guess { beats, rate_hz: rate_hz(row as f64) };
    }

    /// What enters the first cell of each row.
    fn beats_begun(&self) -> [Lanes; ROWS] {
        let ended: [Lanes; ROWS] = from_fn(|row| {
            let last_cells = self.rows[row].cells.iter().rev().take(4);
            last_cells.fold([0.0; _], |sum, cell| from_fn(|n| sum[n] + cell.ending * cell.odds[n]))
        });
        from_fn(|row| {
            let (slower, faster) = (ended[row.saturating_sub(1)], ended[(row + 1).min(ROWS - 1)]);
            let mixed: Lanes =
                from_fn(|n| (1.0 - 2.0 * DRIFT) * ended[row][n] + DRIFT * (slower[n] + faster[n]));
            let lost = MISCOUNT / 7.0 * mixed.iter().sum::<f32>();
            LAST.map(|lane| (1.0 - MISCOUNT) * mixed[lane] + lost)
        })
    }

    pub fn support(&self, guess: Guess) -> Support {
        let (middle, mut lanes) = (row_of(guess.rate_hz), [0.0; LANES]);
        let (mut rows_ahead, mut beats_ahead) = (0.0, 0.0);
        for (index, row) in self.rows.iter().enumerate() {
            let distance = index as f64 - middle;
            for (frame, cell) in
                row.cells.iter().enumerate().take_while(|_| distance.abs() < NEAR_ROWS)
            {
                let (whole, frames) = row.lead(frame, guess.beats);
                if frames.abs() < NEAR_FRAMES {
                    for (n, odds) in cell.odds.into_iter().enumerate() {
                        lanes[[LAST[n], n, NEXT[n]][(whole + 1.0) as usize]] += odds / self.sum;
                    }
                    let odds = cell.odds.iter().sum::<f32>() / self.sum;
                    rows_ahead += odds * distance as f32;
                    beats_ahead += odds * frames / row.period;
                }
            }
        }
        let odds = lanes.iter().sum::<f32>();
        let [rows_ahead, beats_ahead] =
            [rows_ahead, beats_ahead].map(|it| f64::from(it / odds.max(1e-30)));
        let mean =
            Guess { beats: guess.beats + beats_ahead, rate_hz: rate_hz(middle + rows_ahead) };
        Support { odds, mean, lanes }
    }

    /// Adds these `odds` about a guess whose tempo may well be wrong by the share `doubt`. Its beat
    /// zero is a downbeat.
    pub fn suggest(&mut self, guess: Guess, bar_beats: u8, doubt: f64, odds: f32) {
        let (middle, spread) = (row_of(guess.rate_hz), row_of(rate_hz(0.0) * (1.0 + doubt)));
        let lanes = lanes_of(bar_beats);
        let scale = odds * self.sum / (std::f32::consts::TAU * spread as f32);
        for (index, row) in self.rows.iter_mut().enumerate() {
            let off = ((index as f64 - middle) / spread) as f32;
            for frame in (0..row.period.ceil() as usize).take_while(|_| off.abs() < 3.0) {
                let (whole, frames) = row.lead(frame, guess.beats);
                if frames.abs() < 3.0 {
                    let beat =
                        (guess.beats.floor() - f64::from(whole)).rem_euclid(lanes.len() as f64);
                    let added = scale * (-0.5 * (off * off + frames * frames)).exp();
                    row.cells[frame].odds[lanes.start + beat as usize] += added;
                    self.sum += added;
                }
            }
        }
    }
}
