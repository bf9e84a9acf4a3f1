//! Builds the CLAP and VST3 bundles.

use std::env;
use std::path::PathBuf;

use anyhow::Result;

use crate::Workspace;

pub const NAMES: [&str; 2] = ["Tactus.clap", "Tactus.vst3"];

/// Returns the folder that holds the bundles.
pub fn run(workspace: &Workspace) -> Result<PathBuf> {
    workspace.build_release()?;
    // The bundler takes the plugin's name from a `bundler.toml` in the current folder.
    let here = env::current_dir()?;
    env::set_current_dir(workspace.root.join("plugin"))?;
    nice_plug_xtask::bundle(&workspace.target, "tactus-plugin", &["--release".into()], false)?;
    env::set_current_dir(here)?;
    Ok(workspace.target.join("bundled"))
}
