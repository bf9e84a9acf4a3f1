//! The promises that every unit keeps, at settings drawn by chance from the whole of each range.

use assert_no_alloc::{assert_no_alloc, reset_violation_count, violation_count};
use fearless_simd::Level;
use tactus_dsp::effect::*;
use tactus_dsp::ramp::PERIOD;
use tactus_dsp::random::word;
use tactus_tests::Audio;

use crate::rig::*;

const RATE: f64 = 48_000.0;

/// Draws settings. Switches follow one seed, and knobs are a blend of two others.
struct Chance {
    switches: u32,
    knobs: [u32; 2],
    turned: f32,
    /// Whether knobs go to their ends and beyond.
    wild: bool,
    draws: u32,
}

impl Chance {
    fn new(seed: u32, wild: bool) -> Self {
        Self { switches: word(seed, 0), knobs: [word(seed, 1); 2], turned: 0.0, wild, draws: 0 }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        self.draws += 1;
        choices[word(self.switches, self.draws) as usize % choices.len()]
    }

    fn flip(&mut self) -> bool {
        self.pick(&[false, true])
    }

    fn knob(&mut self, low: f32, high: f32) -> f32 {
        if self.wild {
            return self.pick(&[low, high, low, high, 0.0, -1e30, f32::INFINITY, f32::NAN]);
        }
        self.draws += 1;
        let [from, to] = self.knobs.map(|seed| word(seed, self.draws) as f32 / u32::MAX as f32);
        let share = from + (to - from) * self.turned;
        if low > 0.0 { low * (high / low).powf(share) } else { low + (high - low) * share }
    }

    fn slot(&mut self) -> SlotSettings {
        use Channels::*;
        SlotSettings {
            on: self.pick(&[true, true, true, true, false]),
            invert: [self.flip(), self.flip()],
            input_gain: self.knob(0.25, 4.0),
            output_gain: self.knob(0.25, 4.0),
            mix: self.knob(0.0, 1.0),
            channels: self.pick(&[Stereo, Stereo, Stereo, Stereo, Left, Right, Mid, Side]),
        }
    }
}

trait Unit: Effect {
    /// A level at which a low sine gains no harmonics that could be taken for a click.
    const CLEAN_DB: f64 = -12.0;

    /// More than any setting should add to the peak of noise.
    const MOST_GAIN_DB: f64 = 24.0;

    fn draw(chance: &mut Chance) -> Self::Settings;
}

impl Unit for Equaliser {
    const MOST_GAIN_DB: f64 = 5.0 * 18.0 + 24.0;

    fn draw(it: &mut Chance) -> EqualiserSettings {
        use BandKind::*;
        let [low_cut, high_cut] = [(20.0, 300.0), (300.0, 20e3)].map(|(low, high)| {
            let frequency_hz = if it.wild { it.knob(20.0, 20e3) } else { it.knob(low, high) };
            let cut = Cut { frequency_hz, db_per_octave: it.pick(&[0, 6, 18, 24, 48, 255]) };
            it.flip().then_some(cut)
        });
        let bands = [(); 5].map(|()| EqBand {
            kind: it.pick(&[Peak, LowShelf, HighShelf, Notch]),
            frequency_hz: it.knob(20.0, 20e3),
            gain_db: it.knob(-18.0, 18.0),
            q: it.knob(0.1, 30.0),
        });
        EqualiserSettings { low_cut, high_cut, bands }
    }
}

impl Unit for Compressor {
    const MOST_GAIN_DB: f64 = 36.1;

    fn draw(it: &mut Chance) -> CompressorSettings {
        CompressorSettings {
            threshold_db: it.knob(-60.0, 0.0),
            ratio: it.knob(1.0, 30.0),
            attack_seconds: it.knob(1e-4, 1.0),
            release_seconds: it.knob(1e-3, 1.5),
            knee_db: it.knob(0.0, 24.0),
            detector: it.pick(&[Detector::Peak, Detector::Rms]),
            link: it.knob(0.0, 1.0),
            makeup_db: it.knob(0.0, 36.0),
        }
    }
}

impl Unit for Drive {
    const CLEAN_DB: f64 = -60.0;

    fn draw(it: &mut Chance) -> DriveSettings {
        let (kind, cabinet) = (it.pick(&crate::drive::KINDS), it.flip());
        DriveSettings { kind, amount_db: it.knob(0.0, 48.0), tone: it.knob(0.0, 1.0), cabinet }
    }
}

impl Unit for Modulation {
    fn draw(it: &mut Chance) -> ModulationSettings {
        use ModulationKind::*;
        ModulationSettings {
            kind: it.pick(&[Phaser, Chorus, Flanger]),
            rate_hz: it.knob(0.01, 20.0),
            depth: it.knob(0.0, 1.0),
            feedback: it.knob(-0.95, 0.95),
            centre_hz: it.knob(100.0, 5000.0),
            spread: it.knob(0.0, 1.0),
            phase_cycles: Some(it.knob(0.0, 1.0).into()).filter(|_| it.flip()),
        }
    }
}

impl Unit for Delay {
    fn draw(it: &mut Chance) -> DelaySettings {
        DelaySettings {
            time_seconds: [it.knob(0.001, 0.1), it.knob(0.001, 8.0)],
            feedback: it.knob(0.0, 1.0),
            ping_pong: it.flip(),
            cutoff_hz: it.knob(200.0, 20e3),
            low_cut_hz: it.knob(20.0, 2000.0),
        }
    }
}

impl Unit for Reverb {
    fn draw(it: &mut Chance) -> ReverbSettings {
        ReverbSettings {
            decay_seconds: it.knob(0.2, 30.0),
            size: it.knob(0.0, 1.0),
            damping: it.knob(0.0, 1.0),
            width: it.knob(0.0, 1.0),
            predelay_seconds: it.knob(0.001, 0.5),
            low_cut_hz: it.knob(20.0, 2000.0),
            high_cut_hz: it.knob(500.0, 20e3),
            freeze: it.pick(&[false, false, true]),
        }
    }
}

impl Unit for Gate {
    fn draw(it: &mut Chance) -> GateSettings {
        GateSettings {
            threshold_db: it.knob(-100.0, 0.0),
            hysteresis_db: it.knob(0.0, 24.0),
            hold_seconds: it.knob(0.02, 2.0),
            release_seconds: it.knob(0.005, 4.0),
        }
    }
}

/// A convolver with a response that keeps the level of noise, and is long enough to need its stages.
struct Room(Convolver);

impl Effect for Room {
    type Settings = ();

    fn with_level(sample_rate: f32, level: Level) -> Self {
        let taps = (0..).zip(noise(RATE, 0.8, 0.025).left).map(|(n, x)| x * 0.9999f32.powi(n));
        let kernel = Kernel::new(&Vec::from_iter(taps), 1, RATE as u32, sample_rate);
        let mut convolver = Convolver::with_level(sample_rate, level);
        convolver.load(Some(kernel.into()));
        Self(convolver)
    }

    fn reset(&mut self) {
        self.0.reset();
    }

    fn control(&mut self, (): &()) {
        self.0.control(&());
    }

    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.0.process(left, right);
    }

    fn memory_seconds(&self) -> f32 {
        self.0.memory_seconds()
    }
}

impl Unit for Room {
    fn draw(_: &mut Chance) {}
}

fn draw<E: Unit>(mut chance: Chance) -> (SlotSettings, E::Settings) {
    (chance.slot(), E::draw(&mut chance))
}

/// Bursts of noise that start off the grid, with gaps in which a unit can fall asleep.
fn bursts() -> Audio {
    let mut audio = noise(RATE, 1.5, 0.5);
    for side in [&mut audio.left, &mut audio.right] {
        side.chunks_mut(9001).step_by(2).for_each(|gap| gap.fill(0.0));
    }
    audio
}

/// Plays the bursts with settings that change, in slices of up to `longest` frames.
fn sliced<E: Unit>(slot: &mut Slot<E>, longest: usize) -> Audio {
    let mut audio = bursts();
    reset_violation_count();
    assert_no_alloc(|| {
        slot.reset();
        let periods = audio.left.chunks_mut(PERIOD).zip(audio.right.chunks_mut(PERIOD));
        for (n, (left, right)) in periods.enumerate() {
            let (outer, inner) = draw::<E>(Chance::new(n as u32 / 150, false));
            slot.control(&outer, &inner);
            let frames = if longest == PERIOD { PERIOD } else { 1 + n % longest };
            for (left, right) in left.chunks_mut(frames).zip(right.chunks_mut(frames)) {
                slot.process(left, right);
            }
        }
    });
    assert_eq!(violation_count(), 0, "it allocated");
    audio
}

fn repeats<E: Unit>() {
    let mut slot = Slot::<E>::new(RATE as f32);
    let whole = sliced(&mut slot, PERIOD);
    assert!(whole == sliced(&mut Slot::<E>::new(RATE as f32), 31), "slicing changes it");
    drive(&mut slot, &noise(RATE, 8.1, 1.0), |_| (mixed(1.0), Default::default()));
    assert!(whole == sliced(&mut slot, PERIOD), "a reset leaves something behind");
    for (name, level) in tactus_tests::simd_levels() {
        let difference_db =
            whole.difference_db(&sliced(&mut Slot::<E>::with_level(RATE as f32, level), PERIOD));
        assert!(difference_db < -80.0, "{name}: {difference_db}");
    }
}

fn stays_bounded<E: Unit>() {
    for (seed, rate) in (0..).zip([8000.0, 44_100.0, 48_000.0, 192_000.0]) {
        let mut input = noise(rate, 30_000.0 / rate, 1.0);
        input.left[5000..5006].copy_from_slice(&[
            f32::NAN,
            f32::MAX,
            1e-40,
            -1e30,
            f32::INFINITY,
            9.0,
        ]);
        input.right[20_000..].fill(1.0);
        for periods in [1, 7, 100, 1000, 1000, 1000].into_iter().zip(0..) {
            let mut n = 0;
            let output = automate::<E>(&input, |_| {
                n += 1;
                let chance = Chance::new(word(seed, periods.1) ^ (n / periods.0), true);
                (mixed(1.0), draw::<E>(chance).1)
            });
            let (sane, limit) = (output.slice(0.0..5000.0 / rate).peak(), gain(E::MOST_GAIN_DB));
            assert!(sane < limit, "{sane} for {periods:?} at {rate}");
            // The slot clips the input at 80 dB over full scale.
            assert!(output.peak() < gain(80.0) * limit, "{periods:?} at {rate}");
        }
    }
}

fn shrugs_off_bad_samples<E: Unit>() {
    let mut input = sine(RATE, 0.5, 200.0, -12.0);
    let mut play = |left, right| {
        (input.left[4000], input.right[4100]) = (left, right);
        automate::<E>(&input, |_| (mixed(0.5), Default::default()))
    };
    assert!(play(f32::NAN, f32::NEG_INFINITY) == play(0.0, 0.0));
}

fn fades_to_sleep<E: Unit>() {
    let input = noise(RATE, 0.1, 1.0).then(silence(RATE, 7.0));
    let mut slot = Slot::<E>::new(RATE as f32);
    let output = drive(&mut slot, &input, |_| (mixed(1.0), Default::default()));
    assert!(!slot.is_awake() && output.slice(7.0..7.1).peak() == 0.0);

    // With no slot to put it to sleep, it must keep clear of denormals by itself.
    for seed in 0..6 {
        let (mut unit, mut audio) = (E::new(8000.0), impulse(8000.0, 10.0, 1e-6));
        let settings = E::draw(&mut Chance::new(seed, false));
        for (left, right) in audio.left.chunks_mut(PERIOD).zip(audio.right.chunks_mut(PERIOD)) {
            unit.control(&settings);
            unit.process(left, right);
        }
        assert!(!audio.left.iter().any(|x| x.is_subnormal()), "seed {seed}");
    }
}

/// Throws every switch at once, then turns every knob at once as the engine would smooth it.
fn never_clicks<E: Unit>() {
    let onset = |t: f64| (20.0 * t).min(1.0).powi(2) * gain(E::CLEAN_DB);
    let mut input = signal(RATE, 0.42, |t| onset(t) * (1300.0 * t).sin());
    input.right = signal(RATE, 0.42, |t| onset(t) * (900.0 * t).cos()).right;
    let mut worst = f64::MIN;
    for seed in 0..12 {
        let output = automate::<E>(&input, |t| {
            let lags = ((t - 0.3) / 0.005).max(0.0) as f32;
            let mut chance = Chance::new(seed, false);
            chance.switches ^= u32::from(t > 0.2);
            (chance.knobs[1], chance.turned) = (seed, 1.0 - (1.0 + lags) * (-lags).exp());
            draw::<E>(chance)
        });
        let click_db = output.slice(0.19..0.42).click_db();
        assert!(click_db < -60.0, "seed {seed}: {click_db} dB");
        worst = worst.max(click_db);
    }
    println!("worst click of {}: {worst:.1} dB", std::any::type_name::<E>());
}

macro_rules! units {
    ($($name:ident: $unit:ty),*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn slicing_resetting_and_the_simd_level_change_nothing_and_nothing_allocates() {
                repeats::<$unit>();
            }

            #[test]
            fn extreme_settings_and_input_never_run_away() {
                stays_bounded::<$unit>();
            }

            #[test]
            fn a_sample_that_is_not_finite_counts_as_silence() {
                shrugs_off_bad_samples::<$unit>();
            }

            #[test]
            fn its_tail_ends_in_sleep_and_never_in_denormals() {
                fades_to_sleep::<$unit>();
            }

            #[test]
            fn no_change_clicks() {
                never_clicks::<$unit>();
            }
        }
    )*};
}

units!(
    equaliser: Equaliser, compressor: Compressor, drive: Drive, modulation: Modulation,
    delay: Delay, reverb: Reverb, gate: Gate, convolver: Room
);
