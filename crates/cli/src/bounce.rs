//! Streams a render to disk with a progress bar, and says what was written.

use std::fmt;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use tactus_files::Staged;
use tactus_files::bounce::Bounced;
use tactus_files::render::Render;
use tactus_files::wav::Depth;

const PROGRESS_STEPS: u16 = 1000;

/// What was rendered.
pub struct Summary {
    pub paths: Vec<PathBuf>,
    pub frames: u64,
    pub seconds: f64,
    pub peak_db: f32,
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.paths.iter().map(|path| path.display().to_string()).collect();
        let names = if names.is_empty() { "no stem".into() } else { names.join(", ") };
        write!(f, "Wrote {names}: {:.2} s, ", self.seconds)?;
        if self.peak_db.is_finite() {
            write!(f, "peak {:.1} dBFS", self.peak_db)
        } else {
            write!(f, "silent")
        }
    }
}

/// Runs `render` to its end. The files are not in place until they are committed.
pub fn bounce(render: &mut Render, path: &Path, depth: Depth) -> Result<(Vec<Staged>, Summary)> {
    // Stopping in good order removes the unfinished files.
    static INTERRUPTED: AtomicBool = AtomicBool::new(false);
    ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed))?;

    let style = ProgressStyle::with_template("Rendering {wide_bar} {percent:>3}% ({eta} left)")?;
    let bar = ProgressBar::new(PROGRESS_STEPS.into())
        .with_style(style)
        .with_finish(ProgressFinish::AndClear);
    let Bounced { files, peak } = tactus_files::bounce::bounce(render, path, depth, |share| {
        bar.set_position((share * f32::from(PROGRESS_STEPS)) as u64);
        if INTERRUPTED.load(Ordering::Relaxed) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    })?;

    let (frames, paths) = (render.frames(), files.iter().map(|it| it.path().to_owned()).collect());
    let seconds = frames as f64 / f64::from(render.settings().sample_rate);
    Ok((files, Summary { paths, frames, seconds, peak_db: 20.0 * peak.log10() }))
}
