//! Audio files of every kind that the input takes, built here byte by byte from their standards.

use tactus_files::audio::Reader;

/// Left and right of each frame. Eight bits hold these exactly.
const FRAMES: [[f64; 2]; 16] = {
    let mut frames = [[0.25, -0.125]; 16];
    (frames[0], frames[1]) = ([0.0, 0.5], [-1.0, 0.75]);
    frames
};

fn read(bytes: &[u8]) -> Result<(u32, Vec<[f64; 2]>), String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Prise à 2.DAT");
    std::fs::write(&path, bytes).unwrap();
    let mut reader = Reader::open(&path).map_err(|error| error.to_string())?;
    let [mut left, mut right] = [(); 2].map(|()| vec![9.0; reader.frames() as usize]);
    reader.read(&mut left, &mut right).map_err(|error| error.to_string())?;
    let frames = left.into_iter().zip(right).map(|(left, right)| [left.into(), right.into()]);
    Ok((reader.sample_rate(), frames.collect()))
}

/// A sample as a big-endian integer.
fn integer(sample: f64, bits: u16) -> Vec<u8> {
    ((sample * 2f64.powi(31)) as i32).to_be_bytes()[..usize::from(bits / 8)].to_vec()
}

fn chunk(name: &[u8], body: &[u8], length: fn(u32) -> [u8; 4]) -> Vec<u8> {
    [name, &length(body.len() as u32), body, &[0][..body.len() % 2]].concat()
}

/// `tag` is 1 for integers and 3 for floats.
fn wav(tag: u16, bits: u16, channels: u16, is_extensible: bool) -> Vec<u8> {
    let encode = |sample: f64| match (tag, bits) {
        (3, 32) => (sample as f32).to_le_bytes().to_vec(),
        (3, _) => sample.to_le_bytes().to_vec(),
        (_, 8) => vec![integer(sample, 8)[0] ^ 0x80],
        _ => integer(sample, bits).into_iter().rev().collect(),
    };
    let samples = FRAMES.iter().flat_map(|frame| frame.iter().cycle().take(channels.into()));
    let data: Vec<_> = samples.flat_map(|&sample| encode(sample)).collect();
    let (frame_size, outer_tag) = (channels * bits / 8, if is_extensible { 0xfffe } else { tag });
    let mut format = [outer_tag, channels].map(u16::to_le_bytes).concat();
    format.extend([22_050, 22_050 * u32::from(frame_size)].map(u32::to_le_bytes).concat());
    format.extend([frame_size, bits].map(u16::to_le_bytes).concat());
    if is_extensible {
        format.extend([22, bits, (1 << channels) - 1, 0, tag].map(u16::to_le_bytes).concat());
        format.extend(b"\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71");
    }
    let chunks: [(&[u8], &[u8]); 5] = [
        (b"JUNK", b"odd"),
        (b"fmt ", &format),
        (b"bext", &[7; 9]),
        (b"data", &data),
        (b"cue ", &[0; 4]),
    ];
    let chunks = chunks.map(|(name, body)| chunk(name, body, u32::to_le_bytes)).concat();
    chunk(b"RIFF", &[b"WAVE", &chunks[..]].concat(), u32::to_le_bytes)
}

#[test]
fn wav_of_any_depth_reads_exactly() {
    for (tag, bits) in [(1, 8), (1, 16), (1, 24), (1, 32), (3, 32), (3, 64)] {
        for is_extensible in [false, true] {
            let (stereo, mono) = (FRAMES.to_vec(), FRAMES.map(|[left, _]| [left; 2]).to_vec());
            assert_eq!(read(&wav(tag, bits, 2, is_extensible)), Ok((22_050, stereo)), "{bits}");
            assert_eq!(read(&wav(tag, bits, 1, is_extensible)), Ok((22_050, mono)), "{bits}");
        }
    }
}

#[test]
fn aiff_reads_exactly() {
    // Two channels, 16 frames, 24 bits, and 44,100 as an 80-bit float.
    let common = b"\0\x02\0\0\0\x10\0\x18\x40\x0e\xac\x44\0\0\0\0\0\0";
    let samples = FRAMES.iter().flatten().flat_map(|&sample| integer(sample, 24));
    let sound: Vec<_> = [0; 8].into_iter().chain(samples).collect();
    let chunks =
        [chunk(b"COMM", common, u32::to_be_bytes), chunk(b"SSND", &sound, u32::to_be_bytes)];
    let file = chunk(b"FORM", &[b"AIFF", &chunks.concat()[..]].concat(), u32::to_be_bytes);
    assert_eq!(read(&file), Ok((44_100, FRAMES.to_vec())));
}

#[test]
fn flac_reads_exactly() {
    let crc = |bytes: &[u8], polynomial: u16| {
        let shift = |crc: u16, _| (crc << 1) ^ if crc >> 15 == 1 { polynomial } else { 0 };
        bytes
            .iter()
            .fold(0, |crc, &byte| (0..8).fold(crc ^ u16::from(byte) << 8, shift))
            .to_be_bytes()
    };
    // Blocks of 16; then 96 kHz, two channels, 16 bits and 16 frames; then no checksum.
    let stream = (96_000u64 << 44 | 1 << 41 | 15 << 36 | 16).to_be_bytes();
    let header = [&b"fLaC\x80\0\0\x22\0\x10\0\x10\0\0\0\0\0\0"[..], &stream, &[0; 16]].concat();
    let mut frame = b"\xff\xf8\x60\x18\0\x0f".to_vec();
    frame.push(crc(&frame, 0x0700)[0]);
    for side in 0..2 {
        frame.push(2);
        frame.extend(FRAMES.iter().flat_map(|frame| integer(frame[side], 16)));
    }
    frame.extend(crc(&frame, 0x8005));
    assert_eq!(read(&[header, frame].concat()), Ok((96_000, FRAMES.to_vec())));
}

#[test]
fn anything_else_is_refused_with_its_cause() {
    let whole = wav(1, 16, 2, false);
    for (bytes, cause) in [
        (&wav(1, 16, 6, true)[..], "has 6 channels"),
        (&whole[..whole.len() - 30], "truncated or damaged"),
        (b"OggS and so on", "not a WAV, AIFF or FLAC"),
        (b"", "not a WAV, AIFF or FLAC"),
    ] {
        let message = read(bytes).unwrap_err();
        assert!(message.contains(cause) && message.contains("Prise à 2.DAT"), "{message}");
    }
}
