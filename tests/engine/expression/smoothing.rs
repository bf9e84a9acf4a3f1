//! Seven-bit steps are not heard, and fast gestures are not blunted.

use tactus_engine::Event;
use tactus_tests::{RATES, Rig, db, hertz};

#[test]
fn a_pressure_attack_is_90_percent_there_within_5_ms() {
    let mut worst = 0f64;
    for rate in RATES {
        for (pressure, offset) in [(127, 1), (127, 17), (64, 1), (16, 31)] {
            let mut rig = Rig::sine("pressure_level=100%").at_rate(rate);
            rig.midi("91 6C 64").play(f64::from(3200 + offset) / rate);
            let envelope =
                rig.send(Event::Midi([0xd1, pressure, 0])).play(0.1).envelope(hertz(108.0));
            let (from, to) = (envelope[0], envelope[envelope.len() - 1]);
            let frames =
                envelope.iter().position(|level| level - from >= 0.9 * (to - from)).unwrap();
            worst = worst.max((frames + 1) as f64 / rate);
        }
    }
    println!("figure: pressure reaches 90% in {:.1} ms", worst * 1000.0);
    assert!(worst < 0.005);
}

#[test]
fn a_fast_attack_sent_in_small_steps_is_followed_as_closely() {
    let mut rig = Rig::sine("pressure_level=100%");
    rig.midi("91 6C 64").play(0.05);
    for step in 1..=127 {
        rig.send_in(f64::from(step) * 0.0001, Event::Midi([0xd1, step, 0]));
    }
    let envelope = rig.play(0.05).envelope(hertz(108.0));
    assert!(envelope[(0.0127 * 48_000.0) as usize + 120] > 0.9 * 0.125);
}

#[test]
fn the_steps_of_a_slow_swell_melt_together() {
    // Fifty steps a second put sidebands 50 Hz apart, which unsmoothed reach -52 dB.
    let mut rig = Rig::sine("pressure_level=100%");
    rig.midi("91 51 64");
    for step in 0..=127 {
        rig.send_in(f64::from(step) / 50.0, Event::Midi([0xd1, step, 0]));
    }
    let audio = rig.play(2.0).slice(0.7..1.5);
    for sideband in [930.0, 980.0, 1030.0, 1380.0] {
        let level = db(audio.amplitude_at(sideband) / audio.amplitude_at(880.0));
        assert!(level < if sideband == 930.0 { -66.0 } else { -80.0 }, "{sideband} Hz: {level} dB");
    }
}
