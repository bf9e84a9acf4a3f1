//! Streams a render to a WAV file, with a progress bar.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use tactus_files::Staged;
use tactus_files::render::Render;
use tactus_files::wav::{Depth, Writer};

/// What was rendered.
pub struct Summary {
    path: PathBuf,
    pub frames: u64,
    pub seconds: f64,
    pub peak_db: f32,
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Wrote {}: {:.2} s, ", self.path.display(), self.seconds)?;
        if self.peak_db.is_finite() {
            write!(f, "peak {:.1} dBFS", self.peak_db)
        } else {
            write!(f, "silent")
        }
    }
}

/// Runs `render` to its end. The file is not in place until it is committed.
pub fn bounce(
    render: &mut Render,
    path: &Path,
    rate: u32,
    depth: Depth,
) -> Result<(Staged, Summary)> {
    let hours = |frames: u64| frames as f64 / f64::from(rate) / 3600.0;
    ensure!(
        render.least_frames() <= depth.max_frames(),
        "{}: {:.1} hours will not fit; at this rate and depth a WAV file holds {:.1}",
        path.display(),
        hours(render.least_frames()),
        hours(depth.max_frames()),
    );

    // Stopping in good order removes the unfinished file.
    static INTERRUPTED: AtomicBool = AtomicBool::new(false);
    ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed))?;

    let mut writer = Writer::create(path, rate, depth)?;
    let progress = ProgressBar::new(render.least_frames())
        .with_style(ProgressStyle::with_template(
            "Rendering {wide_bar} {percent:>3}% ({eta} left)",
        )?)
        .with_finish(ProgressFinish::AndClear);
    let mut peak = 0f32;
    while let Some([left, right]) = render.next_block()? {
        ensure!(
            !INTERRUPTED.load(Ordering::Relaxed),
            "{}: interrupted, not written",
            path.display()
        );
        peak = left.iter().chain(right).fold(peak, |peak, sample| peak.max(sample.abs()));
        writer.write(left, right)?;
        progress.set_position(render.frames());
    }

    let frames = render.frames();
    let (seconds, peak_db) = (frames as f64 / f64::from(rate), 20.0 * peak.log10());
    Ok((writer.finish()?, Summary { path: path.to_owned(), frames, seconds, peak_db }))
}
