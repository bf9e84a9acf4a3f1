//! Whole numbers in as few bytes as they need: seven bits to a byte, the lowest first (LEB128).

/// The most bytes that one takes.
pub(super) const LONGEST: usize = 10;

pub(super) fn write(mut number: u64, bytes: &mut Vec<u8>) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// Reads the one at `place`, and moves that past it.
pub(super) fn read(bytes: &[u8], place: &mut usize) -> Option<u64> {
    let mut number = 0;
    for shift in (0..64).step_by(7) {
        let byte = *bytes.get(*place)?;
        *place += 1;
        number |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(number);
        }
    }
    None
}

/// Counts 0, -1, 1, -2 and so on, so that a small number is short whatever its sign.
pub(super) fn zigzag(number: i32) -> u64 {
    ((number << 1) ^ (number >> 31)).cast_unsigned().into()
}

pub(super) fn unzigzag(code: u64) -> i32 {
    (code as u32 >> 1).cast_signed() ^ -((code & 1) as i32)
}
