//! The one place where bytes become text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and otherwise Latin-1 as Windows
/// extends it. Lines end in `\n` however they ended before.
pub(crate) fn decode(bytes: &[u8]) -> String {
    // Every format that Tactus reads begins in ASCII, which UTF-16 pads with a zero.
    let encoding: &Encoding = match bytes {
        [0, 1..=0x7f, ..] => UTF_16BE,
        [1..=0x7f, 0, ..] => UTF_16LE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    // A byte-order mark overrules that choice, and is removed.
    encoding.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n")
}
