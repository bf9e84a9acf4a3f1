//! The drive's curves, aliasing and mix.

use tactus_dsp::effect::{Drive, DriveKind, DriveSettings};
use tactus_tests::{assert_near, db};

use crate::rig::*;

pub const KINDS: [DriveKind; 5] =
    [DriveKind::Soft, DriveKind::Hard, DriveKind::Asymmetric, DriveKind::Fold, DriveKind::Amp];

fn driven(kind: DriveKind, amount_db: f32) -> DriveSettings {
    DriveSettings { kind, amount_db, ..DriveSettings::default() }
}

#[test]
fn aliases_of_a_high_note_driven_by_24_db_stay_70_db_down() {
    for rate in RATES {
        for kind in KINDS {
            let output = wet::<Drive>(driven(kind, 24.0), &sine(rate, 0.5, 2500.0, -6.0));
            let output = output.slice(0.4..0.5);
            let aliases = db(output.spectrum().worst_stray(2500.0) / output.peak());
            println!("aliases of {kind:?} at {rate}: {aliases:.1} dB");
            assert!(aliases < -70.0, "{kind:?} at {rate}: {aliases} dB");
        }
    }
}

#[test]
fn no_mix_setting_comb_filters() {
    for rate in RATES {
        for kind in KINDS {
            let response = |mix| {
                automate::<Drive>(&impulse(rate, 0.1, 0.01), |_| (mixed(mix), driven(kind, 0.0)))
            };
            let (wet, blends) =
                (response(1.0), [0.0, 0.25, 0.5, 0.75].map(|it| (it, response(it))));
            for hz in log_spaced(30.0, 20_000.0, 16) {
                let wet = gain(response_db(&wet, hz));
                for (mix, blend) in &blends {
                    // Signals that are in phase add up as plain numbers.
                    let in_phase = db(f64::from(*mix) * wet + f64::from(1.0 - mix) * 0.01);
                    let tolerance = if kind == DriveKind::Amp { 1.0 } else { 0.2 };
                    assert_near!(response_db(blend, hz), in_phase, tolerance, "{kind:?}, {hz} Hz");
                }
            }
        }
    }
}

#[test]
fn the_harmonics_are_those_of_the_curve_that_is_drawn() {
    let input = sine(48_000.0, 0.3, 200.0, -6.0);
    for kind in &KINDS[..4] {
        let settings = driven(*kind, 18.0);
        let mut ideal = input.slice(0.2..0.3);
        ideal.left.iter_mut().for_each(|x| *x = Drive::transfer(&settings, *x));
        let output = wet::<Drive>(settings, &input).slice(0.2..0.3);
        for hz in [200.0, 400.0, 600.0, 800.0, 1000.0] {
            assert_near!(output.amplitude_at(hz), ideal.amplitude_at(hz), 0.001, "{kind:?}");
        }
        assert_eq!(output.amplitude_at(400.0) > 0.01, *kind == DriveKind::Asymmetric);
        assert!(output.amplitude_at(0.0) < 0.005, "{kind:?} leaves an offset");
    }
}

#[test]
fn the_cabinet_takes_off_the_fizz_and_the_tone_tilts_the_rest() {
    let gain_db = |tone, cabinet, hz| {
        let settings = DriveSettings { kind: DriveKind::Amp, amount_db: 0.0, tone, cabinet };
        response_db(&wet::<Drive>(settings, &impulse(48_000.0, 0.1, 0.01)), hz) + 40.0
    };
    assert_near!(gain_db(0.5, false, 10_000.0), 0.0, 0.5);
    assert!(gain_db(0.5, true, 10_000.0) < -20.0);
    assert!(gain_db(1.0, true, 4000.0) > gain_db(0.0, true, 4000.0) + 10.0);
    assert!(gain_db(1.0, true, 100.0) < gain_db(0.0, true, 100.0) - 5.0);
}

#[test]
fn after_the_amplifier_has_been_alone_the_rest_comes_in_as_if_it_had_been_running() {
    let input = noise(48_000.0, 1.0, 0.2);
    for (kind, mix) in [(DriveKind::Amp, 0.3), (DriveKind::Soft, 1.0)] {
        // A trace of the dry signal keeps its path in use.
        let [alone, not_quite] = [1.0, 1.0 - f32::EPSILON].map(|first_mix| {
            automate::<Drive>(&input, |seconds| match seconds {
                ..0.5 => (mixed(first_mix), driven(DriveKind::Amp, 12.0)),
                _ => (mixed(mix), driven(kind, 12.0)),
            })
        });
        assert!(alone.difference_db(&not_quite) < -120.0, "{kind:?}");
    }
}
