//! The cost of the lanes and the kit, as a share of one core: 48 kHz, blocks of 128, 140 BPM.

use anyhow::{Result, ensure};
use cpu_time::ThreadTime;
use tactus_engine::{Buffers, Engine, Output, SimdLevel, Transport};

use crate::scenes::{BLOCK, RATE};
use crate::{RUNS, verdict};

const BPM: f64 = 140.0;

/// Seven bars at this tempo.
const SECONDS: usize = 12;
const BARS: usize = 7;

/// The key, pulses and rotation of each lane, in a bar of sixteen steps: hats, ride, kick, snare,
/// toms, crash and china.
const BUSY: [(u8, usize, u8); 8] = [
    (42, 16, 0),
    (51, 8, 0),
    (36, 4, 0),
    (38, 2, 4),
    (50, 2, 5),
    (43, 1, 15),
    (49, 1, 0),
    (52, 1, 8),
];

/// Prints each cost, and returns whether all are within their targets.
pub fn measure() -> Result<bool> {
    println!();
    let lanes = percent("midi", "acoustic", SimdLevel::new())?;
    let mut met = lanes < 0.1;
    println!("{:<14} {lanes:.3}% of a core  under 0.1%{}", "eight lanes", verdict(met));
    for style in ["acoustic", "808", "909"] {
        let best = percent("kit", style, SimdLevel::new())?;
        let plainest = percent("kit", style, SimdLevel::baseline())?;
        println!(
            "{:<14} {best:.3}% of a core  under 1%{}  ({plainest:.2}% on the plainest processor)",
            format!("{style} kit"),
            verdict(best < 1.0),
        );
        met &= best < 1.0;
    }
    Ok(met)
}

/// The whole engine's cost with the busy pattern on `target`.
fn percent(target: &str, style: &str, simd: SimdLevel) -> Result<f64> {
    let lane = |(n, (note, pulses, rotation))| {
        format!(
            "lane{n}.on=on lane{n}.target={target} lane{n}.note={note} lane{n}.pulses={pulses} \
             lane{n}.rotation={rotation} "
        )
    };
    let lanes: String = (1..).zip(BUSY).map(lane).collect();
    let mut engine = Engine::new(&tactus_tests::project(&format!("{lanes} kit.style={style}")));
    engine.set_simd_level(simd);

    let mut best = f64::INFINITY;
    // Filled now, so that the clock does not count the system finding the memory.
    let (mut left, mut right) = (vec![1.0; SECONDS * RATE], vec![1.0; SECONDS * RATE]);
    for _ in 0..RUNS {
        engine.reset();
        let mut notes = 0;
        let start = ThreadTime::now();
        for (n, (left, right)) in left.chunks_mut(BLOCK).zip(right.chunks_mut(BLOCK)).enumerate() {
            let beats = (n * BLOCK) as f64 / RATE as f64 * BPM / 60.0;
            let transport =
                Transport { tempo_bpm: Some(BPM), beats: Some(beats), ..Transport::default() };
            let sent =
                engine.process(Buffers::stereo(left, right), &transport, &mut None.into_iter());
            notes +=
                sent.iter().filter(|sent| matches!(sent.event, Output::Midi([0x90, ..]))).count();
        }
        best = best.min(start.elapsed().as_secs_f64());

        let expected = BARS * BUSY.iter().map(|lane| lane.1).sum::<usize>();
        ensure!(notes == expected, "{target}: {notes} notes in place of {expected}");
        let is_heard = |beat: &[f32]| tactus_tests::peak(beat) > 0.1;
        let mut beats = left.chunks_exact(left.len() / (4 * BARS));
        ensure!(beats.all(|beat| is_heard(beat) == (target == "kit")), "{target}: sounds wrong");
    }
    Ok(100.0 * best / SECONDS as f64)
}
