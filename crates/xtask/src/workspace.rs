//! Where the source and the build products are, and running Cargo there.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

pub struct Workspace {
    pub root: PathBuf,
    pub target: PathBuf,
}

impl Workspace {
    /// Asks Cargo, since the user's settings may have moved the target folder.
    pub fn locate() -> Result<Self> {
        let output = cargo().args(["metadata", "--no-deps", "--format-version", "1"]).output();
        let metadata: serde_json::Value = serde_json::from_slice(&output.context("cargo")?.stdout)
            .context("cargo does not see the Tactus workspace from here")?;
        let path = |key| metadata[key].as_str().map(PathBuf::from).context(key);
        Ok(Self { root: path("workspace_root")?, target: path("target_directory")? })
    }

    /// Builds the plugin and the command. They are built together so that they share their
    /// dependencies' features, and nothing is compiled twice.
    pub fn build_release(&self) -> Result<()> {
        run(cargo().args(["build", "--release", "--locked"]).current_dir(&self.root))
    }

    /// The built `tactus` command.
    pub fn command(&self) -> PathBuf {
        self.target.join("release").join(format!("tactus{}", std::env::consts::EXE_SUFFIX))
    }
}

pub fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

pub fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("could not start {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}
