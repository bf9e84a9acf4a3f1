//! What one more instance of the plugin costs a host, in memory and in waiting.

use std::time::Instant;

use anyhow::{Context, Result, ensure};
use tactus_tests::clap::Host;

use crate::{RUNS, verdict};

const MOST_MEGABYTES: f64 = 40.0;
const MOST_MILLISECONDS: f64 = 50.0;

/// Prints the figures, and returns whether they meet their targets.
pub fn measure() -> Result<bool> {
    let mut hosts = Vec::new();
    let mut add = || -> Result<[f64; 2]> {
        let (start, before) = (Instant::now(), resident_megabytes()?);
        let mut host = Host::default();
        host.play(128);
        let milliseconds = start.elapsed().as_secs_f64() * 1000.0;

        // Memory counts only once it is touched, so fill every voice of every part.
        host.set(0, "midi.mode", "multi");
        (1..=4).for_each(|part| _ = host.set(0, &format!("part{part}.voices"), "64"));
        for (channel, key) in (0..4).flat_map(|channel| (0..128).map(move |key| (channel, key))) {
            host.midi(0, &format!("9{channel} {key:X} 64"));
        }
        (1..=4).for_each(|part| _ = host.set(1, &format!("part{part}.osc1.wave"), "square"));
        ensure!(host.play(128).peak() > 0.1, "the instance makes no sound");
        hosts.push(host);
        Ok([milliseconds, resident_megabytes()? - before])
    };

    let [milliseconds, megabytes] = add()?;
    println!("first instance:   {milliseconds:5.1} ms {megabytes:5.1} MB");
    let further = (0..RUNS).map(|_| add()).collect::<Result<Vec<_>>>()?;
    let [milliseconds, megabytes] =
        [0, 1].map(|n| further.iter().map(|cost| cost[n]).fold(0.0, f64::max));
    let met = milliseconds <= MOST_MILLISECONDS && megabytes <= MOST_MEGABYTES;
    println!(
        "further instance: {milliseconds:5.1} ms {megabytes:5.1} MB  at most {MOST_MILLISECONDS} ms and {MOST_MEGABYTES} MB{}\n",
        verdict(met)
    );
    Ok(met)
}

fn resident_megabytes() -> Result<f64> {
    Ok(memory_stats::memory_stats().context("memory cannot be measured here")?.physical_mem as f64
        / 1e6)
}
