//! Packs the bundles, the command and the manual into one archive.

use std::env::consts::{ARCH, OS};
use std::fs::{self, File};
use std::path::Path;

use anyhow::{Context, Result};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::{Workspace, bundle};

/// These keep their places, so that the manual's links hold.
const PAPERS: [&str; 5] =
    ["README.md", "docs", "LICENSE-MIT", "LICENSE-APACHE", "assets/fonts/OFL.txt"];

pub fn run(workspace: &Workspace) -> Result<()> {
    let bundled = bundle::run(workspace)?;
    let name = format!("tactus-{}-{OS}-{ARCH}", env!("CARGO_PKG_VERSION"));
    let folder = workspace.target.join("dist");
    fs::create_dir_all(&folder)?;
    let path = folder.join(format!("{name}.tar.gz"));

    let mut archive =
        tar::Builder::new(GzEncoder::new(File::create(&path)?, Compression::default()));
    archive.mode(tar::HeaderMode::Deterministic);
    let mut add = |base: &Path, item: &Path| {
        let (from, to) = (base.join(item), Path::new(&name).join(item));
        let added = match from.is_dir() {
            true => archive.append_dir_all(to, &from),
            false => archive.append_path_with_name(&from, to),
        };
        added.with_context(|| format!("could not pack {}", from.display()))
    };
    bundle::NAMES.iter().try_for_each(|item| add(&bundled, item.as_ref()))?;
    PAPERS.iter().try_for_each(|item| add(&workspace.root, item.as_ref()))?;
    let (command, release) = (workspace.command(), workspace.target.join("release"));
    add(&release, command.strip_prefix(&release)?)?;
    archive.into_inner()?.finish()?;
    eprintln!("Wrote {}", path.display());
    Ok(())
}
