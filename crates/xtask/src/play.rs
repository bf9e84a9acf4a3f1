//! Builds and opens the standalone app.

use std::process::{Command, Stdio};

use anyhow::{Result, ensure};

use crate::{Workspace, workspace};

/// Each package manager, its words for installing, and its packages for ALSA's headers.
const PACKAGES: [(&str, &[&str], &[&str]); 4] = [
    ("apt-get", &["install", "-y"], &["pkg-config", "libasound2-dev"]),
    ("dnf", &["install", "-y"], &["pkgconf-pkg-config", "alsa-lib-devel"]),
    ("pacman", &["-S", "--needed", "--noconfirm"], &["pkgconf", "alsa-lib"]),
    ("zypper", &["install", "-y"], &["pkg-config", "alsa-devel"]),
];

pub fn run(workspace: &Workspace, args: &[String]) -> Result<()> {
    if cfg!(target_os = "linux") && !has_alsa() {
        install_alsa()?;
    }
    let app =
        ["--package", "tactus-plugin", "--features", "standalone", "--bin", "tactus-app", "--"];
    workspace::run(
        workspace::cargo()
            .args(["run", "--release", "--locked"])
            .args(app)
            .args(args)
            .current_dir(&workspace.root),
    )
}

fn works(program: &str, args: &[&str]) -> bool {
    let status =
        Command::new(program).args(args).stdout(Stdio::null()).stderr(Stdio::null()).status();
    status.is_ok_and(|status| status.success())
}

fn has_alsa() -> bool {
    works("pkg-config", &["--exists", "alsa"])
}

/// Installs them where that needs no password, and otherwise gives the command.
fn install_alsa() -> Result<()> {
    let known = PACKAGES.into_iter().find(|(manager, ..)| works(manager, &["--version"]));
    let Some((manager, install, packages)) = known else {
        anyhow::bail!(
            "the app needs pkg-config and ALSA's development package; install them and try again"
        );
    };
    let words = [install, packages].concat();
    eprintln!("The app needs {}.", packages.join(" and "));
    let is_root = Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n");
    if is_root {
        // A new Debian machine has no package lists yet.
        works(manager, if manager == "apt-get" { &["update"] } else { &["--version"] });
        Command::new(manager).args(&words).status()?;
    }
    ensure!(has_alsa(), "run this, and try again: sudo {manager} {}", words.join(" "));
    Ok(())
}
