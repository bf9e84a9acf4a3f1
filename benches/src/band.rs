//! Everything at once, against the deadline of a block; and the drummer's listening alone.

use anyhow::{Result, ensure};
use cpu_time::ThreadTime;
use tactus_engine::{Buffers, Output, Project, SimdLevel, Transport};
use tactus_files::factory;
use tactus_params::{Channel, PartIndex, StripIndex};
use tactus_tests::{Audio, guitar, project};

use crate::race::{Race, Target};
use crate::rack;
use crate::scenes::{BLOCK, RATE, SECONDS, due, engine, performance};

/// Two sounds for each part, with their own effects. Every second one part changes to its other.
const SOUNDS: [[&str; 2]; PartIndex::COUNT] = [
    ["First Touch", "Neon Poly"],
    ["Chamber Strings", "Saxofony"],
    ["Rhodey", "Vibes"],
    ["Amber", "Moog"],
];

/// What the player does besides playing and changing sounds.
#[derive(Clone, Copy, PartialEq)]
enum Session {
    Quiet,
    /// In blocks of half the length, a take is recorded and a sample is imported.
    Busy,
}

/// Prints each figure, and returns whether all meet their targets.
pub fn measure() -> Result<bool> {
    let strums = guitar::strums(&guitar::beats(120.0, 0.0, SECONDS as f64), "x.xx.xxx", 0.01);
    let input = guitar::play(&strums, RATE as f64, SECONDS as f64);
    let ears = project("drummer.on=on drummer.start=count_in");
    let listening = Race::run(None, |simd| Ok(rack::treat(&mut [engine(&ears, simd)], &input).0))?;
    let band = Race::run(None, |simd| {
        let shares = run(&input, simd, Session::Quiet)?;
        Ok(shares.iter().sum::<f64>() / shares.len() as f64)
    })?;
    let met = listening.report("listening", Target::ShareOfCore(0.02))
        & band.report("band", Target::ShareOfCore(0.03));

    let slowest = Race::run(None, |simd| {
        let mut shares = run(&input, simd, Session::Busy)?;
        shares.sort_by(f64::total_cmp);
        Ok(shares[shares.len() * 999 / 1000])
    })?;
    println!("  Its slowest block of 64 in a thousand, against the deadline:");
    Ok(slowest.report("slowest block", Target::ShareOfCore(0.2)) && met)
}

fn band() -> Result<Project> {
    let mut settings = String::from(
        "midi.mode=multi input.monitor=on drummer.on=on listener.source=input master.gain=-3dB ",
    );
    for (n, key) in (1..).zip([42, 51, 36, 38, 50, 43, 56, 39]) {
        settings += &format!(
            "lane{n}.on=on lane{n}.target=kit lane{n}.note={key} lane{n}.pulses={} lane{n}.rotation={n} ",
            9 - n
        );
    }
    for (n, bus) in [(1, "input"), (2, "master")] {
        for unit in ["eq", "comp", "drive", "mod", "delay", "reverb"] {
            settings += &format!("{unit}{n}.on=on {unit}{n}.bus={bus} ");
        }
        settings.extend((1..=5).map(|band| format!("eq{n}.band{band}.gain=2dB ")));
    }
    let mut project = project(&settings);
    for (part, names) in PartIndex::ALL.into_iter().zip(SOUNDS) {
        project.scene.set_sound(part, factory::sound(names[0])?);
    }
    Ok(project)
}

/// The share of its deadline that each block takes.
fn run(input: &Audio, simd: SimdLevel, session: Session) -> Result<Vec<f64>> {
    let mut engine = engine(&band()?, simd);
    let (is_busy, first) = (session == Session::Busy, PartIndex::ALL[0]);
    let block = if is_busy { BLOCK / 2 } else { BLOCK };
    let clip = input.clip(60.0);
    if is_busy {
        engine.remote().record();
    }
    let notes: Vec<_> = (0..32).map(|n| (Channel::ALL[usize::from(n % 4)], 45 + n)).collect();
    let (events, mut output) = (performance(&notes), input.clone());
    let (mut waiting, mut shares, mut strokes) = (&events[..], Vec::new(), 0);
    let blocks = input
        .left
        .chunks(block)
        .zip(output.left.chunks_mut(block).zip(output.right.chunks_mut(block)));
    for (n, (input, (left, right))) in blocks.enumerate() {
        let (second, part) = (n * block / RATE, PartIndex::wrapping(n * block / RATE));
        if (n * block).is_multiple_of(RATE) && second > 0 {
            let sound = factory::sound(SOUNDS[part.index()][second.div_ceil(4) % 2])?;
            engine.remote().edit(|project| project.scene.set_sound(part, sound));
        }
        if is_busy && n * block == 5 * RATE / 2 {
            engine
                .remote()
                .edit(|it| it.scene.import_sample(first, StripIndex::ALL[0], clip.clone()));
        }
        let beats = Some(2.0 * (n * block) as f64 / RATE as f64);
        let transport = Transport { tempo_bpm: Some(120.0), beats, ..Transport::default() };
        let buffers = Buffers { input: Some([input; 2]), ..Buffers::stereo(left, right) };
        let (mut due, start) = (due(&mut waiting, n * block..(n + 1) * block), ThreadTime::now());
        let sent = engine.process(buffers, &transport, &mut due);
        shares.push(start.elapsed().as_secs_f64() * RATE as f64 / block as f64);
        strokes +=
            sent.iter().filter(|sent| matches!(sent.event, Output::Midi([0x99, ..]))).count();
    }
    engine.remote().stop_recording();
    ensure!(engine.remote().project().scene.has_takes() == is_busy, "band: recorded wrongly");
    ensure!(strokes > 20, "band: the drummer does not play");
    ensure!(
        PartIndex::ALL.iter().all(|&part| engine.voices(part).count() == 8),
        "band: notes are missing"
    );
    ensure!((-36.0..-3.0).contains(&output.level_db()), "band: is at {:.0} dB", output.level_db());
    Ok(shares)
}
