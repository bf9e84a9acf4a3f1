//! Turns features into evidence, with 200,000 weights that `training/network.py` describes and makes.

use std::array::from_fn;
use std::f32::consts::LOG2_E;
use std::sync::LazyLock;

use fearless_simd::{Level, dispatch, f32x8, f32x16, prelude::*};

use super::belief::{self, BINS, Evidence, LANES, ROWS};
use super::features::{CHANNELS, Features, RHYTHM};
use crate::simd::{Rows, math};

const HARMONY: usize = 24;
const WIDTH: usize = 96;
const SIGNATURE: usize = 16;

/// The evidence for tempos is given at this many of them, and interpolated.
const KNOTS: usize = 8;

/// A frame's signature is compared with those this many beats before it: strumming repeats.
const ECHO_BEATS: [f32; 8] = [0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0];
const LAGS: usize = 424;

static WEIGHTS: LazyLock<Weights> = LazyLock::new(|| {
    let bytes = include_bytes!("../../../../../../assets/beat-network.bin");
    Weights::read(&mut bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)))
});

/// The weights of one input, on whole lines of the processor's cache.
#[repr(align(64))]
struct Row<const OUTPUTS: usize>([f32; OUTPUTS]);

struct Layer<const OUTPUTS: usize> {
    biases: [f32; OUTPUTS],
    rows: Vec<Row<OUTPUTS>>,
}

impl<const OUTPUTS: usize> Layer<OUTPUTS> {
    fn read(inputs: usize, numbers: &mut impl Iterator<Item = f32>) -> Self {
        let mut row = || from_fn(|_| numbers.next().unwrap_or(0.0));
        Self { biases: row(), rows: (0..inputs).map(|_| Row(row())).collect() }
    }

    fn of(&self, inputs: &[&[f32]]) -> [f32; OUTPUTS] {
        dispatch!(Level::new(), simd => self.sums(simd, inputs))
    }

    /// Nothing is fused, so every processor gives the same.
    #[inline(always)]
    fn sums<S: Simd>(&self, simd: S, inputs: &[&[f32]]) -> [f32; OUTPUTS] {
        let (mut sums, mut rows) = (self.biases, self.rows.iter());
        let (wide, whole) = (OUTPUTS / (2 * LANES) * 2 * LANES, OUTPUTS / LANES * LANES);
        for inputs in inputs {
            for (&input, Row(weights)) in inputs.iter().zip(&mut rows) {
                if input.abs() > 1e-9 {
                    add::<S, f32x16<S>>(simd, input, &weights[..wide], &mut sums[..wide]);
                    add::<S, f32x8<S>>(simd, input, &weights[wide..whole], &mut sums[wide..whole]);
                    for n in whole..OUTPUTS {
                        sums[n] += input * weights[n];
                    }
                }
            }
        }
        sums
    }

    fn rectified(&self, inputs: &[&[f32]]) -> [f32; OUTPUTS] {
        self.of(inputs).map(|sum| sum.max(0.0))
    }
}

/// Adds an `input` to whole vectors of `sums`, by its `weights`.
#[inline(always)]
fn add<S: Simd, V: Rows<S>>(simd: S, input: f32, weights: &[f32], sums: &mut [f32]) {
    for (sums, weights) in sums.chunks_exact_mut(V::LEN).zip(weights.chunks_exact(V::LEN)) {
        (V::from_slice(simd, sums) + V::from_slice(simd, weights) * input).store_slice(sums);
    }
}

struct Weights {
    harmony: Layer<HARMONY>,
    entry: Layer<WIDTH>,
    memories: [Layer<{ 4 * WIDTH }>; 2],
    mixer: Layer<WIDTH>,
    signature: Layer<SIGNATURE>,
    exit: Layer<{ BINS * LANES + KNOTS + 1 }>,
    /// For each tempo, the lags that speak for it, and their weights in four and in three.
    echoes: [Vec<(usize, [f32; 2])>; ROWS],
}

impl Weights {
    fn read(numbers: &mut impl Iterator<Item = f32>) -> Self {
        Self {
            harmony: Layer::read(12 * CHANNELS, numbers),
            entry: Layer::read(RHYTHM + 2 * HARMONY, numbers),
            memories: from_fn(|_| Layer::read(2 * WIDTH, numbers)),
            mixer: Layer::read(2 * WIDTH, numbers),
            signature: Layer::read(WIDTH, numbers),
            exit: Layer::read(WIDTH, numbers),
            echoes: echoes(from_fn(|_| from_fn(|_| numbers.next().unwrap_or(0.0)))),
        }
    }
}

/// Spreads each distance's weights over a triangle of lags, as wide as the tempo is uncertain.
fn echoes(weights: [[f32; ECHO_BEATS.len()]; 2]) -> [Vec<(usize, [f32; 2])>; ROWS] {
    from_fn(|row| {
        let triangles = ECHO_BEATS.into_iter().enumerate().flat_map(|(n, beats)| {
            let middle = beats * belief::period(row);
            let height = move |lag| 1.0 - (lag as f32 - middle).abs() / (1.0 + 0.018 * middle);
            let lags = (0..LAGS).filter(move |&lag| height(lag) > 0.0);
            let area: f32 = lags.clone().map(height).sum();
            lags.map(move |lag| (lag, weights.map(|it| it[n] * height(lag) / area)))
        });
        triangles.collect()
    })
}

/// One layer of long short-term memory.
#[derive(Clone, Copy)]
struct Memory {
    cells: [f32; WIDTH],
    outputs: [f32; WIDTH],
}

impl Memory {
    const EMPTY: Self = Self { cells: [0.0; WIDTH], outputs: [0.0; WIDTH] };

    fn step(&mut self, layer: &Layer<{ 4 * WIDTH }>, inputs: &[f32]) -> [f32; WIDTH] {
        let sums = layer.of(&[inputs, &self.outputs]);
        dispatch!(Level::new(), simd => for n in (0..WIDTH).step_by(LANES) {
            let gate = |gate: usize| f32x8::from_slice(simd, &sums[gate * WIDTH + n..][..LANES]);
            let (admit, keep, news, tell) = (gate(0), gate(1), gate(2), gate(3));
            let cells = &mut self.cells[n..][..LANES];
            let cell = sigmoid(keep) * f32x8::from_slice(simd, cells) + sigmoid(admit) * tanh(news);
            cell.store_slice(cells);
            (sigmoid(tell) * tanh(cell)).store_slice(&mut self.outputs[n..][..LANES]);
        });
        self.outputs
    }
}

#[inline(always)]
fn sigmoid<S: Simd>(x: f32x8<S>) -> f32x8<S> {
    1.0 / (math::exp2(math::limit(x, -20.0, 20.0) * -LOG2_E) + 1.0)
}

#[inline(always)]
fn tanh<S: Simd>(x: f32x8<S>) -> f32x8<S> {
    sigmoid(x + x) * 2.0 - 1.0
}

#[derive(Clone)]
pub(super) struct Network {
    weights: &'static Weights,
    memories: [Memory; 2],
    /// The past of each number of the signature. The newest comes first.
    signatures: Vec<[f32; LAGS]>,
}

impl Network {
    pub fn new() -> Self {
        Self {
            weights: &WEIGHTS,
            memories: [Memory::EMPTY; 2],
            signatures: vec![[0.0; _]; SIGNATURE],
        }
    }

    pub fn reset(&mut self) {
        self.memories = [Memory::EMPTY; 2];
        self.signatures.fill([0.0; _]);
    }

    pub fn weigh(&mut self, features: &Features) -> Evidence {
        let weights = self.weights;
        // The same weights hear the harmony from each of the twelve keys.
        let (mut most, mut mean) = ([0.0_f32; HARMONY], [0.0; HARMONY]);
        for key in 0..12 {
            let (below, from) = features.chroma.as_flattened().split_at(key * CHANNELS);
            for (n, heard) in weights.harmony.rectified(&[from, below]).into_iter().enumerate() {
                (most[n], mean[n]) = (most[n].max(heard), mean[n] + heard / 12.0);
            }
        }
        let heard = weights.entry.rectified(&[&features.rhythm, &most, &mean]);
        let layers = self.memories.iter_mut().zip(&weights.memories);
        let remembered = layers.fold(heard, |inputs, (memory, layer)| memory.step(layer, &inputs));
        let mixed = weights.mixer.rectified(&[&heard, &remembered]);

        let mut likeness = [0.0; LAGS];
        for (past, sum) in self.signatures.iter_mut().zip(weights.signature.of(&[&mixed])) {
            let now = 0.5 * sum.tanh();
            past.copy_within(..LAGS - 1, 1);
            past[0] = now;
            likeness.iter_mut().zip(past).for_each(|(likeness, then)| *likeness += *then * now);
        }

        let (sums, odds) = (weights.exit.of(&[&mixed]), |sum: f32| sum.clamp(-5.0, 5.0).exp());
        let knots = &sums[BINS * LANES..];
        let tempo = |row: usize| {
            let place = (row * (KNOTS - 1)) as f32 / (ROWS - 1) as f32;
            let (knot, echoes) = (&knots[place as usize..], weights.echoes[row].iter());
            let (four, three) = echoes.fold((0.0, 0.0), |(four, three), &(lag, weights)| {
                (four + weights[0] * likeness[lag], three + weights[1] * likeness[lag])
            });
            [four, three].map(|echo| odds(knot[0] + place.fract() * (knot[1] - knot[0]) + echo))
        };
        Evidence {
            phases: from_fn(|bin| from_fn(|lane| odds(sums[bin * LANES + lane]))),
            tempos: from_fn(tempo),
            idle: odds(knots[KNOTS]),
        }
    }
}
