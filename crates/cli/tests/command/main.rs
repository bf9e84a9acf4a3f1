//! The `tactus` command, run as a user runs it.

mod failures;
mod files;
mod general_midi;
mod lanes;
mod listen;
mod lists;
mod recordings;
mod render;
mod shared_data;

use std::path::PathBuf;
use std::process::{Command, Output};
use std::{env, fs};

use tactus_tests::{Audio, smf};
use tempfile::TempDir;

/// A folder to run the command in. It holds `note.mid`: A3 from 0.25 s to 0.75 s.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("note.mid", &smf(0, 96, &["30 90 39 64, 60 80 39 40"]));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The command with these arguments, which are split at spaces.
    fn command(&self, args: &str) -> Command {
        // An emulator does not follow a test into the programs that it starts, so `.ci/cross` names it.
        let emulator = env::var("TACTUS_TEST_EMULATOR").unwrap_or_default();
        let mut words = emulator.split_whitespace().chain([env!("CARGO_BIN_EXE_tactus")]);
        let mut command = Command::new(words.next().unwrap());
        command.args(words).args(args.split_whitespace()).current_dir(self.0.path());
        command
    }

    /// Runs the command, which must succeed, and returns its standard output and error.
    fn run(&self, args: &str) -> (String, String) {
        let Output { status, stdout, stderr } = self.command(args).output().unwrap();
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(status.success(), "{args}: {stderr}");
        (stdout, stderr)
    }

    fn audio(&self, name: &str) -> Audio {
        let mut reader = hound::WavReader::open(self.path(name)).unwrap();
        let samples: Vec<f32> = reader.samples().map(Result::unwrap).collect();
        let side = |side: usize| samples.iter().skip(side).step_by(2).copied().collect();
        assert_eq!(reader.spec().channels, 2);
        Audio { left: side(0), right: side(1), rate: reader.spec().sample_rate.into() }
    }

    fn render(&self, args: &str) -> Audio {
        self.run(&format!("render -o out.wav {args}"));
        self.audio("out.wav")
    }
}
