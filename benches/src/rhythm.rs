//! The cost of the lanes and the kit, as a share of one core: 48 kHz, blocks of 128, 140 BPM.

use anyhow::{Result, ensure};
use cpu_time::ThreadTime;
use tactus_engine::{Buffers, Output, Transport};

use crate::race::{Race, Target};
use crate::scenes::{BLOCK, RATE, engine};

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
    let mut met = measure_one("eight lanes", "midi", "acoustic", 0.001)?;
    for style in ["acoustic", "808", "909"] {
        met &= measure_one(&format!("{style} kit"), "kit", style, 0.01)?;
    }
    Ok(met)
}

/// The whole engine's cost with the busy pattern on `target`, which should be under the share `most` of a core.
fn measure_one(name: &str, target: &str, style: &str, most: f64) -> Result<bool> {
    let lane = |(n, (note, pulses, rotation))| {
        format!(
            "lane{n}.on=on lane{n}.target={target} lane{n}.note={note} lane{n}.pulses={pulses} \
             lane{n}.rotation={rotation} "
        )
    };
    let lanes: String = (1..).zip(BUSY).map(lane).collect();
    let project = tactus_tests::project(&format!("{lanes} kit.style={style}"));
    // Filled now, so that the clock does not count the system finding the memory.
    let (mut left, mut right) = (vec![1.0; SECONDS * RATE], vec![1.0; SECONDS * RATE]);
    let race = Race::run(None, |simd| {
        let mut engine = engine(&project, simd);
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
        let cost = start.elapsed().as_secs_f64() / SECONDS as f64;

        let expected = BARS * BUSY.iter().map(|lane| lane.1).sum::<usize>();
        ensure!(notes == expected, "{target}: {notes} notes in place of {expected}");
        let is_heard = |beat: &[f32]| tactus_tests::peak(beat) > 0.1;
        let mut beats = left.chunks_exact(left.len() / (4 * BARS));
        ensure!(beats.all(|beat| is_heard(beat) == (target == "kit")), "{target}: sounds wrong");
        Ok(cost)
    })?;
    Ok(race.report(name, Target::ShareOfCore(most)))
}
