//! WAV files hold what was rendered, and a write that does not finish loses nothing.

use std::f32::consts::TAU;
use std::fs;

use tactus_files::Staged;
use tactus_files::audio::Reader;
use tactus_files::wav::{Depth, Writer};
use tactus_tests::{Audio, assert_near, db};

fn through_a_file(depth: Depth, samples: &[f32]) -> Audio {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("test.wav");
    let mut writer = Writer::create(&path, 48_000, depth).unwrap();
    writer.write(samples, samples).unwrap();
    writer.finish().unwrap().commit().unwrap();

    let (mut left, mut right) = (samples.to_vec(), samples.to_vec());
    let mut reader = Reader::open(&path).unwrap();
    assert_eq!(reader.frames(), samples.len() as u64);
    reader.read(&mut left, &mut right).unwrap();
    Audio { left, right, rate: reader.sample_rate().into() }
}

#[test]
fn floats_are_exact_and_integers_clip_without_wrapping() {
    let samples = [0.0, 0.25, -1.0, 3.0, -3.0];
    assert_eq!(through_a_file(Depth::Float, &samples).left, samples);
    assert_eq!(
        through_a_file(Depth::Bits24, &samples).left,
        [0.0, 0.25, -1.0, 1.0 - 0.5f32.powi(23), -1.0]
    );
}

#[test]
fn dither_keeps_a_tone_below_the_last_bit_and_adds_no_harmonics() {
    let samples: Vec<_> =
        (0..96_000).map(|n| 1e-5 * (TAU * ((n % 48) as f32 + 0.5) / 48.0).sin()).collect();
    let audio = through_a_file(Depth::Bits16, &samples);
    assert_near!(db(audio.amplitude_at(1000.0)), -100.0, 0.5);
    assert!(db(audio.amplitude_at(3000.0)) < -125.0);
    // Triangular dither and rounding together have a quarter of a step squared; the tone adds 1 dB.
    assert_near!(audio.level_db(), db(0.5 / 32_768.0) + 0.85, 0.2);
}

#[test]
fn a_file_that_is_not_committed_leaves_the_old_one_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("take.wav");
    fs::write(&path, "precious").unwrap();
    Staged::new(&path).unwrap().write(b"half").unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"precious");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn links_and_sockets_are_not_replaced_and_permissions_are_kept() {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [real, link, socket] = ["real", "link", "socket"].map(|name| folder.path().join(name));
    fs::write(&real, "old").unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, &link).unwrap();
    let mut staged = Staged::new(&link).unwrap();
    staged.write(b"new").unwrap();
    staged.commit().unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read(&real).unwrap(), b"new");
    assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);

    let _listener = std::os::unix::net::UnixListener::bind(&socket).unwrap();
    assert!(Staged::new(&socket).unwrap().commit().is_err());
    assert!(fs::metadata(&socket).unwrap().file_type().is_socket());
}
