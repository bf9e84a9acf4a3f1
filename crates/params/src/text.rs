//! Values as text: what the editor and the host show, and what presets and `--set` read.

use crate::{Range, Spec, Unit, UnknownName, same_name};

/// Why text is no value for a parameter.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ValueError {
    /// It is not one of the options.
    #[error(transparent)]
    Choice(#[from] UnknownName),
    /// It is not a number, or has the wrong unit.
    #[error("expected {expected}")]
    Unreadable {
        /// What the parameter takes.
        expected: String,
    },
    /// It is a number that the parameter cannot take.
    #[error("out of range; expected {expected}")]
    OutOfRange {
        /// What the parameter takes.
        expected: String,
        /// The allowed value nearest to it.
        nearest: f32,
    },
}

impl Unit {
    /// The unit of a number written without one.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::None | Self::Key => "",
            Self::Hertz => "Hz",
            Self::Seconds => "s",
            Self::Gain | Self::Decibels => "dB",
            Self::Percent => "%",
            Self::Semitones => "st",
            Self::Cents => "ct",
            Self::Bpm => "BPM",
        }
    }

    /// The number that stands for `value` in front of [`Self::symbol`].
    pub fn number(self, value: f32) -> f64 {
        match self {
            Self::Gain => 20.0 * f64::from(value).log10(),
            Self::Percent => 100.0 * f64::from(value),
            _ => value.into(),
        }
    }

    /// The value of `number` followed by `suffix`, if that suffix suits this unit.
    fn value(self, number: f64, suffix: &str) -> Option<f64> {
        Some(match (self, suffix) {
            (Self::Gain, "" | "db") => 10f64.powf(number / 20.0),
            (Self::Percent, "") | (Self::Percent | Self::Gain, "%") => number / 100.0,
            (Self::Hertz, "khz" | "k") => number * 1000.0,
            (Self::Seconds, "ms") => number / 1000.0,
            (Self::Semitones, "ct") => number / 100.0,
            (Self::Cents, "st") => number * 100.0,
            _ if suffix.is_empty() || suffix.eq_ignore_ascii_case(self.symbol()) => number,
            _ => return None,
        })
    }

    /// The decimals worth showing on a knob.
    fn decimals(self, number: f64) -> i32 {
        let finest = match self {
            Self::Seconds => 5,
            Self::None | Self::Hertz => 3,
            Self::Semitones => 2,
            Self::Decibels | Self::Gain | Self::Percent | Self::Cents | Self::Bpm => 1,
            Self::Key => 0,
        };
        let digits = if matches!(self, Self::Hertz | Self::Seconds) { 3 } else { 4 };
        finest.min(digits - 1 - number.abs().clamp(1e-9, 1e9).log10().floor() as i32)
    }

    /// Writes `number`, which is rounded to `decimals`, with the handiest prefix.
    fn write(self, number: f64, decimals: i32) -> String {
        let (shift, symbol) = match self {
            Self::Hertz if number >= 1000.0 => (3, " kHz".into()),
            Self::Seconds if number < 1.0 => (-3, " ms".into()),
            Self::None | Self::Percent => (0, self.symbol().into()),
            _ => (0, format!(" {}", self.symbol())),
        };
        let places = (decimals + shift).max(0) as usize;
        let digits = format!("{:.places$}", number / 10f64.powi(shift) + 0.0);
        let digits =
            if places > 0 { digits.trim_end_matches('0').trim_end_matches('.') } else { &digits };
        format!("{digits}{symbol}")
    }
}

impl Spec {
    /// `value` as a knob shows it: "1.2 kHz", "-6 dB", "saw".
    pub fn text(&self, value: f32) -> String {
        let value = self.clamp(value);
        self.text_to(value, self.unit.decimals(self.unit.number(value)))
    }

    /// The shortest text that reads back as exactly `value`, for saving.
    pub fn exact_text(&self, value: f32) -> String {
        let value = self.clamp(value);
        // The smallest `f32` has 45 zeros after the point.
        (0..60)
            .map(|decimals| self.text_to(value, decimals))
            .find(|text| self.parse(text) == Ok(value))
            .unwrap_or_else(|| self.text(value))
    }

    fn text_to(&self, value: f32, decimals: i32) -> String {
        match self.range {
            Range::Toggle => if value == 0.0 { "off" } else { "on" }.to_owned(),
            Range::Choice { names, .. } => names[value as usize].to_owned(),
            _ if self.unit == Unit::Gain && value == 0.0 => "-inf dB".to_owned(),
            _ if self.unit == Unit::Key => key_name(value as usize),
            Range::Whole | Range::Continuous(_) => {
                let scale = 10f64.powi(decimals);
                let number = (self.unit.number(value) * scale).round() / scale;
                match (self.min_word, self.max_word) {
                    (Some(word), _) if number <= self.unit.number(self.min) => word.to_owned(),
                    (_, Some(word)) if number >= self.unit.number(self.max) => word.to_owned(),
                    _ => self.unit.write(number, decimals),
                }
            }
        }
    }

    /// What the parameter takes, for messages and the reference: "20 Hz to 20 kHz".
    pub fn expected(&self) -> String {
        match self.range {
            Range::Toggle => "on or off".to_owned(),
            Range::Choice { names, .. } => names.join(", "),
            _ => format!("{} to {}", self.text(self.min), self.text(self.max)),
        }
    }

    /// Reads a value. Case, spaces and a decimal comma make no difference, and a number without
    /// a unit is in the unit of [`Unit::symbol`].
    pub fn parse(&self, text: &str) -> Result<f32, ValueError> {
        let unreadable = || ValueError::Unreadable { expected: self.expected() };
        let plain: String = text
            .chars()
            .filter(|c| !c.is_whitespace())
            .map(|c| match c {
                ',' => '.',
                '\u{2212}' => '-',
                c => c.to_ascii_lowercase(),
            })
            .collect();

        match self.range {
            Range::Toggle => match plain.as_str() {
                "on" | "true" | "yes" | "1" => Ok(1.0),
                "off" | "false" | "no" | "0" => Ok(0.0),
                _ => Err(unreadable()),
            },
            Range::Choice { names, .. } => {
                match names.iter().position(|name| same_name(name, text)) {
                    Some(index) => Ok(index as f32),
                    None => Err(UnknownName::new("value", text, names.iter().copied()).into()),
                }
            }
            _ if self.min_word == Some(&plain) => Ok(self.min),
            _ if self.max_word == Some(&plain) => Ok(self.max),
            _ => self.within_range(self.quantity(&plain).ok_or_else(unreadable)?),
        }
    }

    /// Reads a value that was typed into a knob, where too far means all the way.
    pub fn parse_clamped(&self, text: &str) -> Option<f32> {
        match self.parse(text) {
            Ok(value) | Err(ValueError::OutOfRange { nearest: value, .. }) => Some(value),
            Err(_) => None,
        }
    }

    fn quantity(&self, plain: &str) -> Option<f64> {
        match self.unit {
            Unit::Gain if matches!(plain, "-inf" | "-infdb" | "off") => return Some(0.0),
            Unit::Key if let Some(key) = key_number(plain) => return Some(key.into()),
            Unit::Hertz if let Some(key) = key_number(plain) => {
                return Some(440.0 * ((f64::from(key) - 69.0) / 12.0).exp2());
            }
            _ => {}
        }
        let digits = plain.trim_end_matches(|c: char| !c.is_ascii_digit() && c != '.');
        self.unit.value(digits.parse().ok()?, &plain[digits.len()..])
    }

    fn within_range(&self, value: f64) -> Result<f32, ValueError> {
        let nearest = self.clamp(value as f32);
        // The ends of a range are themselves rounded, so allow for that.
        if (value - f64::from(nearest)).abs() <= 1e-6 * f64::from(nearest.abs().max(1e-30)) {
            Ok(nearest)
        } else {
            Err(ValueError::OutOfRange { expected: self.expected(), nearest })
        }
    }
}

fn key_name(key: usize) -> String {
    const DEGREES: [&str; 12] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];
    format!("{}{}", DEGREES[key % 12], (key / 12).cast_signed() - 1)
}

/// The key of a lower-case note name such as `c4` (60) or `f#2`.
fn key_number(name: &str) -> Option<i32> {
    let mut letters = name.chars();
    let degree = "c.d.ef.g.a.b".find(letters.next().filter(char::is_ascii_lowercase)?)? as i32;
    let (accidental, octave) = match letters.as_str().split_at_checked(1)? {
        ("#", octave) => (1, octave),
        ("b", octave) => (-1, octave),
        _ => (0, letters.as_str()),
    };
    Some(12 * (i32::from(octave.parse::<i8>().ok()?) + 1) + degree + accidental)
}
