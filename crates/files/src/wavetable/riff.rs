//! WAV files, with the chunks in which Serum and Surge state a frame size.
//!
//! Audio decoders skip those chunks, and stop at the samples although a mark may come after them.

use super::{Contents, WavetableError, check_length, little_endian};

/// The length that a recorder writes when it cannot go back to fill in the true one.
const STREAMED: u64 = 0xffff_ffff;

/// The format tag which says that the real one is further on.
const EXTENSIBLE: u64 = 0xfffe;

/// Reads the chunks that follow the file's header.
pub(super) fn read(mut rest: &[u8]) -> Result<Contents, WavetableError> {
    let (mut format, mut data, mut frame_size) = (None, None, None);
    while let Some((header, after)) = rest.split_at_checked(8) {
        let (kind, length) = (&header[..4], little_endian(&header[4..]));
        let body = &after[..after.len().min(length as usize)];
        match kind {
            b"fmt " => format = Some(body),
            b"data" if (body.len() as u64) < length && length != STREAMED => {
                return Err(WavetableError::Damaged("it is shorter than its header says"));
            }
            b"data" => data = Some(body),
            b"clm " => frame_size = serum_size(body).or(frame_size),
            // The size follows a version number.
            b"srge" | b"srgo" => {
                frame_size = body.get(4..8).map(|size| little_endian(size) as usize).or(frame_size);
            }
            _ => {}
        }
        // A chunk of odd length should be padded, but not every writer does it.
        rest = match &after[body.len()..] {
            [0, next @ ..] if length % 2 == 1 => next,
            next => next,
        };
    }
    let format = format.filter(|format| format.len() >= 16);
    let format = format.ok_or(WavetableError::Damaged("it has no sample format"))?;
    Ok((mono(format, data.ok_or(WavetableError::Damaged("it has no samples"))?)?, frame_size))
}

/// The number in a text such as `<!>2048 01000000 wavetable`.
fn serum_size(text: &[u8]) -> Option<usize> {
    let digits = text.strip_prefix(b"<!>")?.split(|byte| !byte.is_ascii_digit()).next()?;
    str::from_utf8(digits).ok()?.parse().ok()
}

/// The mean of the channels. Where they cancel, as a wave and its inverse do, the first alone.
fn mono(format: &[u8], data: &[u8]) -> Result<Vec<f32>, WavetableError> {
    let [tag, channels, bits] = [0, 2, 14].map(|at| little_endian(&format[at..at + 2]));
    let tag = format.get(24..26).filter(|_| tag == EXTENSIBLE).map_or(tag, little_endian);
    let (channels, width) = (channels as usize, bits.div_ceil(8) as usize);
    let decode = decoder(tag as u16, width)?;
    if channels == 0 {
        return Err(WavetableError::Damaged("it has no channels"));
    }
    let instants = data.chunks_exact(channels * width);
    check_length(instants.len() as u64)?;

    let mean = |instant: &[u8]| instant.chunks(width).map(decode).sum::<f64>() / channels as f64;
    let mixed: Vec<_> = instants.clone().map(|instant| mean(instant) as f32).collect();
    let first: Vec<_> = instants.map(|instant| decode(&instant[..width]) as f32).collect();
    let energy = |samples: &[f32]| samples.iter().map(|&x| f64::from(x).powi(2)).sum::<f64>();
    Ok(if 16.0 * energy(&mixed) < energy(&first) { first } else { mixed })
}

/// How to read one sample of `width` bytes.
fn decoder(tag: u16, width: usize) -> Result<fn(&[u8]) -> f64, WavetableError> {
    Ok(match (tag, width) {
        (1, 1) => |bytes| f64::from(bytes[0]) / 128.0 - 1.0,
        (1, 2..=8) => |bytes| {
            (little_endian(bytes) << (64 - 8 * bytes.len())).cast_signed() as f64
                / -(i64::MIN as f64)
        },
        (3, 4) => |bytes| f32::from_bits(little_endian(bytes) as u32).into(),
        (3, 8) => |bytes| f64::from_bits(little_endian(bytes)),
        (6, 1) => |bytes| a_law(bytes[0]),
        (7, 1) => |bytes| mu_law(bytes[0]),
        (1 | 3 | 6 | 7, _) => {
            return Err(WavetableError::Damaged("its samples have no known size"));
        }
        _ => return Err(WavetableError::Compressed(tag)),
    })
}

/// The sign, segment and step of a telephone sample.
fn companded(byte: u8) -> (f64, i32, i32) {
    (if byte < 0x80 { 1.0 } else { -1.0 }, (byte >> 4 & 7).into(), (byte & 15).into())
}

fn a_law(byte: u8) -> f64 {
    let (sign, segment, step) = companded(byte ^ 0xd5);
    let size = if segment == 0 { 2 * step + 1 } else { (2 * step + 33) << (segment - 1) };
    sign * f64::from(size) / 4096.0
}

fn mu_law(byte: u8) -> f64 {
    let (sign, segment, step) = companded(!byte);
    sign * f64::from(((2 * step + 33) << segment) - 33) / 8192.0
}
