//! Standard MIDI Files, written byte by byte so that they owe nothing to the code under test.

/// A file whose tracks are given in hexadecimal, delta times included. Each gets its end marker.
pub fn smf(format: u8, division: u16, tracks: &[&str]) -> Vec<u8> {
    let mut file = [b"MThd\0\0\0\x06\0", &[format, 0, tracks.len() as u8][..]].concat();
    file.extend(division.to_be_bytes());
    for track in tracks {
        let bytes = track.split([' ', ',']).filter(|byte| !byte.is_empty());
        let bytes: Vec<_> = bytes.map(|byte| u8::from_str_radix(byte, 16).expect(byte)).collect();
        file.extend(b"MTrk");
        file.extend((bytes.len() as u32 + 4).to_be_bytes());
        file.extend(bytes);
        file.extend([0, 0xff, 0x2f, 0]);
    }
    file
}
