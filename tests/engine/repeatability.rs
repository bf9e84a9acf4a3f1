//! The same events give the same audio, whatever the block size, the processor or the past.

use tactus_engine::{Event, SimdLevel};
use tactus_files::factory;
use tactus_files::preset::Preset;
use tactus_tests::{Audio, Rig, simd_levels};

/// Overlapping notes with moving expression, a pedal, stealing and automation.
fn perform(rig: &mut Rig) -> Audio {
    rig.set("voices=10");
    for n in 0..24u8 {
        let (start, channel, key) = (f64::from(n) * 0.013_37, 1 + n % 15, 40 + n * 7 % 41);
        rig.send_in(start, Event::Midi([0x90 | channel, key, 40 + 3 * n]));
        rig.send_in(start + 0.151, Event::Midi([0x80 | channel, key, 64]));
        for step in 1..12 {
            let at = start + f64::from(step) * 0.009_1;
            rig.send_in(at, Event::Midi([0xe0 | channel, 9 * step, 64 + step / 2]));
            rig.send_in(at, Event::Midi([0xd0 | channel, 11 * step, 0]));
            rig.send_in(at, Event::Midi([0xb0 | channel, 74, 127 - 10 * step]));
        }
    }
    let first = rig.midi_in(0.2, "B0 40 7F").midi_in(0.45, "B0 40 00").play(0.2103);
    let second = rig.set("macro1=70% osc1.filter=ladder master.gain=12dB pan=30%").play(0.1);
    first.then(second).then(rig.set("osc2.harmonics=40% osc1.filter=bp24").play(0.3))
}

fn rigs(preset: &Preset) -> impl Fn() -> Rig {
    let project = preset.to_project();
    move || Rig::with(&project)
}

#[test]
fn blocks_of_any_size_give_the_same_audio() {
    for preset in factory::presets() {
        let rig = rigs(preset);
        let reference = perform(&mut rig().in_blocks(128));
        for block in [1, 37, 4096] {
            let difference = reference.difference_db(&perform(&mut rig().in_blocks(block)));
            assert_eq!(
                difference,
                f64::NEG_INFINITY,
                "{} in blocks of {block}",
                preset.info().name
            );
        }
    }
}

#[test]
fn simd_levels_agree_within_rounding() {
    let mut worst = f64::MIN;
    for preset in factory::presets() {
        let play = |&(name, level): &(&'static str, SimdLevel)| {
            let mut rig = rigs(preset)();
            rig.engine.set_simd_level(level);
            (name, perform(&mut rig))
        };
        let played: Vec<_> = simd_levels().iter().map(play).collect();
        for (name, audio) in &played[1..] {
            let difference = played[0].1.difference_db(audio);
            if *name == "AVX2" {
                // AVX-512 does the same sums, two rows at a time.
                assert_eq!(difference, f64::NEG_INFINITY, "{} on AVX2", preset.info().name);
            }
            // One rounding in a bend moves a saw's edge a little further with every cycle.
            assert!(difference < -80.0, "{} on {name}: {difference} dB", preset.info().name);
            worst = worst.max(difference);
        }
    }
    println!("figure: SIMD levels differ by at most {worst:.1} dB");
}

#[test]
fn the_seed_chooses_the_randomness() {
    let play = |seed| {
        let mut rig = rigs(factory::find("North Wind").unwrap())();
        rig.engine.set_seed(seed);
        perform(&mut rig)
    };
    assert_eq!(play(7), play(7));
    assert!(play(7).difference_db(&play(7 << 32)) > -20.0);
}

#[test]
fn after_a_reset_an_engine_equals_a_new_one() {
    for preset in factory::presets() {
        let mut used = rigs(preset)();
        perform(&mut used);
        used.midi("B0 40 7F, E0 00 20, 91 30 7F").set("osc1.wave=fold").play(0.003);
        used.engine.reset();
        let mut new = Rig::with(&used.engine.remote().project());
        let difference = perform(&mut used).difference_db(&perform(&mut new));
        assert_eq!(difference, f64::NEG_INFINITY, "{}", preset.info().name);
    }
}
