//! Turns lines of `Name time channel values` into messages.

use std::collections::HashSet;
use std::iter::Peekable;

use tactus_params::{PartIndex, UnknownName};

use super::message::{Kind, Message, PLAIN_RELEASE, sorted};
use super::names::{self, Form, SHAKERS};
use super::{Control, InstrumentCue, PLAIN_MIDI, chord};
use crate::text::{self, Fault, expected};

const LONGEST_HOURS: f64 = 24.0;

/// More kinds than this are no help to anyone.
const MOST_WARNINGS: usize = 100;

/// Everything that the lines say.
#[derive(Default)]
pub(super) struct Script {
    /// In order of time.
    pub messages: Vec<Message>,
    pub instruments: Vec<InstrumentCue>,
    pub warnings: Vec<Fault>,
    /// The latest time on any line.
    pub seconds: f64,
    pub is_plain_midi: bool,
}

#[derive(Default)]
struct Reader {
    script: Script,
    line: usize,
    /// The time of the last line, from which a relative time counts.
    now: f64,
    warned_of: HashSet<String>,
}

pub(super) fn script(text: &str) -> Result<Script, Fault> {
    let (mut reader, mut is_skini) = (Reader::default(), false);
    for (number, line) in text::lines(text) {
        reader.line = number;
        // A spreadsheet may quote a field, or pad a line with empty ones.
        let words = line.split(|c: char| c.is_whitespace() || matches!(c, ',' | '"'));
        let words = words.filter(|word| !word.is_empty());
        let mut fields = Fields(words.take_while(|word| !word.starts_with('/')).peekable());
        let Some(name) = fields.0.next() else {
            reader.script.is_plain_midi |= line.contains(PLAIN_MIDI);
            continue;
        };
        let form = names::form(name);
        reader.read(name, form, &mut fields).map_err(|cause| Fault::at(number, cause))?;
        is_skini |= form.is_some();
        match form {
            Some(Form::Exit) => break,
            // The format lets spare fields pass, but here every value would be in the wrong place.
            Some(_) if fields.0.peek().is_some() && has_decimal_comma(line) => {
                return Err(Fault::at(number, "a comma separates fields; use a decimal point"));
            }
            _ => {}
        }
    }
    let mut script = reader.script;
    if !is_skini {
        return Err(Fault::whole("not a SKINI score: it has no message such as NoteOn"));
    }
    script.messages = sorted(script.messages);
    script.instruments.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(script)
}

fn has_decimal_comma(line: &str) -> bool {
    let mut halves = line.split_whitespace().filter_map(|word| word.split_once(','));
    halves.any(|(whole, part)| time(whole).is_some() && part.parse::<u64>().is_ok())
}

/// Whether a time is absolute, and its seconds.
fn time(word: &str) -> Option<(bool, f64)> {
    let absolute = word.strip_prefix('=');
    let seconds = text::number(absolute.unwrap_or(word)).filter(|&seconds| seconds >= 0.0)?;
    Some((absolute.is_some(), seconds.abs()))
}

impl Reader {
    fn read<'a>(
        &mut self,
        name: &str,
        form: Option<Form>,
        fields: &mut Fields<impl Iterator<Item = &'a str>>,
    ) -> Result<(), String> {
        // These may go without a time and a channel. An unknown message still takes its time.
        if let None | Some(Form::Exit | Form::Instruments) = form {
            if let Some(time) = fields.optional(time) {
                self.advance(time)?;
                fields.optional(text::whole_number);
            }
            match form {
                Some(Form::Instruments) => self.instruments(&mut fields.0)?,
                None => self.warn(name, || UnknownName::new("message", name, names::all())),
                _ => {}
            }
            return Ok(());
        }

        self.advance(fields.next("a time such as 0.5 or =1.5", time)?)?;
        let channel = fields.next("a whole number as the channel", text::whole_number)?;
        if let Some(kind) = form.map(|form| self.kind(name, form, fields)).transpose()?.flatten() {
            self.script.messages.push(Message { seconds: self.now, channel, kind });
        }
        Ok(())
    }

    fn advance(&mut self, (is_absolute, seconds): (bool, f64)) -> Result<(), String> {
        self.now = if is_absolute { seconds } else { self.now + seconds };
        self.script.seconds = self.script.seconds.max(self.now);
        if self.now > LONGEST_HOURS * 3600.0 {
            return Err(format!("the score passes the limit of {LONGEST_HOURS} hours"));
        }
        Ok(())
    }

    /// Reads the values of a message, unless it has nothing to play.
    fn kind<'a>(
        &mut self,
        name: &str,
        form: Form,
        fields: &mut Fields<impl Iterator<Item = &'a str>>,
    ) -> Result<Option<Kind>, String> {
        Ok(Some(match form {
            Form::NoteOn => match (fields.pitch()?, fields.value()?) {
                (pitch, 0.0) => Kind::NoteOff { pitch, velocity: None },
                (pitch, velocity) => Kind::NoteOn { pitch, velocity },
            },
            Form::NoteOff => {
                let pitch = fields.pitch()?;
                Kind::NoteOff { pitch, velocity: Some(fields.value_or(PLAIN_RELEASE)?) }
            }
            Form::PolyPressure => {
                Kind::PolyPressure { pitch: fields.pitch()?, value: fields.value()? }
            }
            Form::ControlChange => {
                let number = fields.next("a controller's number", text::whole_number)?;
                return match names::numbered(number) {
                    Form::Unplayable => {
                        self.kind(&format!("controller {number}"), Form::Unplayable, fields)
                    }
                    form => self.kind(name, form, fields),
                };
            }
            Form::ProgramChange => Kind::Program(fields.value()?),
            Form::Pressure => Kind::Pressure(fields.value()?),
            Form::Bend => Kind::Bend(fields.next("a value", text::number)? as f32),
            Form::PitchChange => Kind::Slide { note: None, to: fields.pitch()? },
            Form::Controller(number) => Kind::Controller { number, value: fields.value()? },
            Form::Model(control @ Control::Shaker(_)) => Kind::Model { control, value: 127.0 },
            Form::Model(control @ Control::Damping) => {
                Kind::Model { control, value: 127.0 - fields.value()? }
            }
            Form::Model(control) => Kind::Model { control, value: fields.value()? },
            Form::ShakerByNumber => {
                let shaker = SHAKERS[fields.value()? as usize % SHAKERS.len()];
                Kind::Model { control: Control::Shaker(shaker), value: 127.0 }
            }
            Form::Chord => {
                let (velocity, chord) = (fields.value()?, fields.next("a chord such as G", Some)?);
                match chord::fingering(chord) {
                    Some(_) if velocity == 0.0 => Kind::ChordOff { velocity: PLAIN_RELEASE },
                    Some(keys) => Kind::Chord { keys, velocity },
                    None => {
                        self.warn(chord, || expected("a chord such as G, F#m or Bb7", chord));
                        return Ok(None);
                    }
                }
            }
            Form::ChordOff => Kind::ChordOff { velocity: fields.value_or(PLAIN_RELEASE)? },
            Form::Strumming(on) => Kind::Strumming(fields.value_or(127.0)? > 0.0 && on),
            Form::Reset => Kind::Reset,
            Form::Unplayable => {
                self.warn(name, || format!("{name} has no effect in Tactus"));
                return Ok(None);
            }
            Form::Rest | Form::Exit | Form::Instruments => return Ok(None),
        }))
    }

    fn instruments<'a>(&mut self, names: &mut impl Iterator<Item = &'a str>) -> Result<(), String> {
        let names: Vec<_> = names.take(PartIndex::COUNT + 1).collect();
        if !(1..=PartIndex::COUNT).contains(&names.len()) {
            return Err("expected the names of one to four sounds".into());
        }
        for (part, name) in PartIndex::ALL.into_iter().zip(names).filter(|&(_, name)| name != "-") {
            let (seconds, line) = (self.now, self.line);
            self.script.instruments.push(InstrumentCue { seconds, part, name: name.into(), line });
        }
        Ok(())
    }

    /// Gives a warning the first time that `subject` comes up.
    fn warn<T: ToString>(&mut self, subject: &str, cause: impl FnOnce() -> T) {
        if self.warned_of.len() < MOST_WARNINGS && self.warned_of.insert(subject.to_lowercase()) {
            self.script.warnings.push(Fault::at(self.line, cause().to_string()));
        }
    }
}

/// What is left of a line.
struct Fields<I: Iterator>(Peekable<I>);

impl<'a, I: Iterator<Item = &'a str>> Fields<I> {
    fn next<T>(&mut self, what: &str, read: impl Fn(&'a str) -> Option<T>) -> Result<T, String> {
        let word = self.0.next();
        word.and_then(read).ok_or_else(|| expected(what, word.unwrap_or_default()))
    }

    /// Takes the next field only if it can be read.
    fn optional<T>(&mut self, read: impl Fn(&str) -> Option<T>) -> Option<T> {
        read(self.0.peek()?).inspect(|_| _ = self.0.next())
    }

    fn pitch(&mut self) -> Result<f32, String> {
        let pitch = |word| text::number(word).filter(|pitch| (0.0..=128.0).contains(pitch));
        Ok(self.next("a note from 0 to 128", pitch)?.abs() as f32)
    }

    /// STK's values reach 128, one past MIDI's.
    fn value(&mut self) -> Result<f32, String> {
        Ok(self.next("a value", text::number)?.clamp(0.0, 127.0) as f32)
    }

    fn value_or(&mut self, default: f32) -> Result<f32, String> {
        if self.0.peek().is_some() { self.value() } else { Ok(default) }
    }
}
