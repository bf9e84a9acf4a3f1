//! A `.scl` file: a description, a count, and that many intervals above an unwritten 1/1.

use super::{LIMIT_MIB, content, value};
use crate::text::{self, Fault, expected};

/// Nearly a thousand octaves. It keeps every sum of intervals finite.
const WIDEST_CENTS: f64 = 1e6;

/// A scale, which repeats at its last interval.
#[derive(Clone, Debug, PartialEq)]
pub struct Scale {
    description: String,
    /// Of degree 1, 2 and so on.
    cents: Vec<f64>,
}

impl Default for Scale {
    fn default() -> Self {
        let cents = (1..=12).map(|degree| 100.0 * f64::from(degree)).collect();
        Self { description: "12-tone equal temperament".into(), cents }
    }
}

impl Scale {
    /// Reads a scale from its bytes.
    pub fn parse(bytes: &[u8]) -> Result<Self, Fault> {
        let text = text::checked(bytes, LIMIT_MIB)?;
        let mut lines = content(&text).filter(|(_, line)| !line.is_empty());
        let opens_blank = content(&text).next().is_some_and(|(_, line)| line.is_empty());
        let description = match opens_blank && opens_with_count(lines.clone()) {
            true => "",
            false => lines.next().map_or("", |(_, line)| line),
        };

        let (count_line, count) = lines
            .next()
            .ok_or_else(|| Fault::whole("not a Scala scale: it has no count of notes"))?;
        let count = note_count(count)
            .ok_or_else(|| Fault::at(count_line, expected("the number of notes", count)))?;
        let intervals =
            lines.take(count).map(|(at, line)| cents(line).map_err(|e| Fault::at(at, e)));
        let cents = intervals.collect::<Result<Vec<_>, _>>()?;
        if cents.len() < count {
            let cause = format!("the count is {count} notes, but the file has {}", cents.len());
            return Err(Fault::at(count_line, cause));
        }
        Ok(Self { description: description.to_owned(), cents })
    }

    /// What it says of itself, which may be nothing.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// The number of degrees in one period.
    pub fn notes(&self) -> usize {
        self.cents.len()
    }

    /// The interval from degree zero to any other. A scale of no notes has only its 1/1.
    pub fn cents(&self, degree: i64) -> f64 {
        let Some(period) = self.cents.last() else { return 0.0 };
        let notes = self.notes() as i64;
        let within = (degree.rem_euclid(notes) as usize).checked_sub(1);
        degree.div_euclid(notes) as f64 * period + within.map_or(0.0, |index| self.cents[index])
    }
}

fn note_count(line: &str) -> Option<usize> {
    text::whole_number(value(line))?.try_into().ok()
}

/// Tells an empty description from a stray blank line above a real one. That may begin with a
/// number too, as in "12 equal steps", so the count that fits the lines after it decides.
fn opens_with_count<'a>(lines: impl Iterator<Item = (usize, &'a str)> + Clone) -> bool {
    let total = lines.clone().count();
    let mut counts = lines.map(|(_, line)| note_count(line));
    let (first, second) = (counts.next().flatten(), counts.next().flatten());
    first.is_some_and(|first| first == total - 1 || second.is_none_or(|second| second != total - 2))
}

/// The interval at the start of a line: cents if it has a point, and otherwise a ratio.
fn cents(line: &str) -> Result<f64, String> {
    let wrong = |wanted| expected(wanted, line);
    let unreadable = || wrong("cents such as 701.955, or a ratio such as 3/2");
    let (first, rest) = split_number(line);
    let (denominator, rest) = match rest.trim_start().strip_prefix('/') {
        Some(after) if !first.contains('.') => split_number(after.trim_start()),
        _ => ("1", rest),
    };
    // Any text may follow a value, but not what would leave half of a number unread.
    match rest.as_bytes() {
        [b',', b'0'..=b'9', ..] => return Err(wrong("a decimal point, not a comma")),
        [b'/' | b'\\' | b':', b'0'..=b'9', ..] => return Err(unreadable()),
        _ if denominator.contains('.') => return Err(unreadable()),
        _ => {}
    }
    let cents = match text::number(first).zip(text::number(denominator)).ok_or_else(unreadable)? {
        (cents, _) if first.contains('.') => cents,
        (above, below) if above > 0.0 && below > 0.0 => 1200.0 * (above / below).log2(),
        _ => return Err(wrong("a ratio above zero")),
    };
    if cents.abs() <= WIDEST_CENTS { Ok(cents) } else { Err(wrong("at most a million cents")) }
}

/// Splits off a sign, digits and points.
fn split_number(text: &str) -> (&str, &str) {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let rest = unsigned.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    text.split_at(text.len() - rest.len())
}
