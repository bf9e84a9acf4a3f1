//! Each unit does what its parameters say.

use tactus_engine::Transport;
use tactus_tests::{Audio, assert_near, db};

use super::{gain_db, impulse, rack};

fn loudest_frame(samples: &[f32]) -> f64 {
    (0..samples.len()).max_by(|&a, &b| samples[a].abs().total_cmp(&samples[b].abs())).unwrap()
        as f64
}

#[test]
fn an_equaliser_starts_flat_and_its_bands_start_where_they_should() {
    assert_near!(gain_db(&mut rack("eq1.on=on"), 700.0), 0.0, 0.001);
    for (band, hertz) in [(1, 125.0), (2, 700.0), (3, 4000.0)] {
        let mut rig = rack(&format!("eq2.on=on eq2.band{band}.gain=-7dB"));
        assert_near!(gain_db(&mut rig, hertz), -7.0, 0.01);
    }
}

#[test]
fn a_cut_has_its_slope() {
    for slope in [6, 12, 24, 48] {
        let mut rig = rack(&format!("eq1.on=on eq1.low_cut=400Hz eq1.low_slope={slope}dB"));
        let butterworth = -10.0 * (1.0 + 4f64.powi(slope / 6)).log10();
        assert_near!(gain_db(&mut rig, 200.0), butterworth, 0.1, "at {slope} dB per octave");
    }
}

#[test]
fn the_compressor_meets_its_static_curve() {
    let mut rig = rack(
        "comp1.on=on comp1.threshold=-18dB comp1.ratio=10.5 comp1.knee=0dB comp1.attack=1ms \
         comp1.release=200ms",
    );
    let output = rig.treat(&Audio::sine(1000.0, -3.0, 1.0)).slice(0.5..1.0);
    assert_near!(db(output.amplitude_at(1000.0)), -18.0 + 15.0 / 10.5, 0.1);
}

#[test]
fn soft_drive_adds_harmonics_and_no_aliases() {
    let mut rig = rack("drive1.on=on drive1.type=soft drive1.amount=24dB");
    let output = rig.treat(&Audio::sine(2500.0, -6.0, 0.7)).slice(0.2..0.7);
    assert!(db(output.amplitude_at(7500.0) / output.amplitude_at(2500.0)) > -15.0);
    assert!(db(output.spectrum().worst_stray(2500.0) / output.amplitude_at(2500.0)) < -70.0);
}

#[test]
fn echoes_land_on_their_sample_free_or_synced() {
    for (settings, bpm, seconds) in [
        ("delay1.time=123ms", 120.0, 0.123),
        ("delay1.sync=on delay1.note=1/8d", 133.0, 0.75 * 60.0 / 133.0),
        ("delay1.sync=on delay1.note=1/8t", 90.0, 60.0 / 90.0 / 3.0),
        // A bar lasts twelve seconds, and so is halved.
        ("delay1.sync=on delay1.note=1/1", 20.0, 6.0),
    ] {
        let mut rig = rack(&format!("delay1.on=on delay1.mix=100% {settings}"));
        rig.transport = Transport { tempo_bpm: Some(bpm), ..Transport::default() };
        let output = rig.treat(&impulse(seconds + 0.01));
        assert_near!(loudest_frame(&output.left), seconds * 48_000.0, 1.0, "with {settings}");
    }
}

#[test]
fn an_unlinked_delay_has_a_time_for_each_side() {
    let settings =
        "delay2.on=on delay2.mix=100% delay2.link=off delay2.time=10ms delay2.right_time=25ms";
    let output = rack(settings).treat(&impulse(0.1));
    assert_eq!([loudest_frame(&output.left), loudest_frame(&output.right)], [480.0, 1200.0]);
}

#[test]
fn a_reverb_falls_by_sixty_decibels_in_its_decay_time_and_then_sleeps() {
    let mut rig = rack("reverb1.on=on reverb1.mix=100% reverb1.decay=1s reverb1.damping=0%");
    let tail = rig.treat(&impulse(1.0));
    let fall = tail.slice(0.2..0.4).level_db() - tail.slice(0.7..0.9).level_db();
    assert_near!(fall, 30.0, 3.0);
    assert!(!rig.engine.is_silent());
    rig.play(3.0);
    assert!(rig.engine.is_silent());
}

#[test]
fn two_units_treat_mid_and_side_apart() {
    let mut rig = rack(
        "eq1.on=on eq1.channels=mid eq1.output=-6dB eq2.on=on eq2.channels=side eq2.output=6dB",
    );
    let input = Audio::noise(48_000.0, 0.1);
    let level = |audio: &Audio, sign: f32| {
        let mixed: Vec<_> =
            audio.left.iter().zip(&audio.right).map(|(l, r)| l + sign * r).collect();
        db(tactus_tests::rms(&mixed))
    };
    let output = rig.treat(&input);
    assert_near!(level(&output, 1.0) - level(&input, 1.0), -6.0, 0.01);
    assert_near!(level(&output, -1.0) - level(&input, -1.0), 6.0, 0.01);
}

#[test]
fn polarity_inverts_one_side() {
    let input = Audio::noise(48_000.0, 0.01);
    let output = rack("eq1.on=on eq1.polarity=right").treat(&input);
    let expected = Audio { right: input.right.iter().map(|x| -x).collect(), ..input };
    assert!(output.difference_db(&expected) < -120.0);
}
