//! Reads a style's sentences. Whatever is wrong refuses the whole style, and says why.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use arrayvec::{ArrayString, ArrayVec};
use tactus_dsp::kit::Piece;
use tactus_params::{DrumIndex, UnknownName, same_name};

use super::*;

/// A test of each kind, to suggest in place of a mistyped one.
const TESTS: [&str; 10] = [
    "always",
    "density above 2",
    "level above 60%",
    "force above 80%",
    "decaying",
    "onset near beat 4 step 2 of 2",
    "silence for 2 beats",
    "bar 4 of 4",
    "chance 50%",
    "cc 64 above 63",
];

/// Words that would make a sentence ambiguous as a pattern's name.
const RESERVED: [&str; 4] = ["when", "always", "nothing", "and"];

/// Why text is no style.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct StyleError {
    /// Counted from one.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
}

/// Reads a whole style. A rule can name any pattern, before it or after.
pub fn parse<'a>(lines: impl IntoIterator<Item = &'a str>) -> Result<Style, StyleError> {
    let (mut style, mut rules) = (Style::default(), ArrayVec::<_, MAX_RULES>::new());
    for (line, text) in (1..).zip(lines) {
        let (head, steps) = text.split_once(':').unwrap_or((text, ""));
        let head = head.to_lowercase();
        let outcome = match tokens(&head)[..] {
            [] if steps.is_empty() => Ok(()),
            [first, ..] if first.starts_with('#') => Ok(()),
            ["when" | "always", ..] => {
                rules.try_push((line, text)).map_err(|_| too_many(MAX_RULES, "rules"))
            }
            [beats, "beats"] => number(beats, 1..=MAX_BEATS).map(|beats| style.bar_beats = beats),
            [name, "on", drum] => add_pattern(name, drum, steps, &mut style),
            _ => Err("expected \"4 beats\", \"NAME on DRUM: STEPS\" or \"when CONDITION: ACTION\""
                .into()),
        };
        outcome.map_err(|cause| StyleError { line, cause })?;
    }
    for (line, text) in rules {
        let rule = parse_rule(text, &style).map_err(|cause| StyleError { line, cause })?;
        style.rules.push(rule);
    }
    Ok(style)
}

fn add_pattern(name: &str, drum: &str, steps: &str, style: &mut Style) -> Result<(), String> {
    let (name, key, (division, steps)) =
        (parse_name(name, style)?, key(drum)?, parse_steps(steps)?);
    let pattern = Pattern { name, key, division, steps };
    style.patterns.try_push(pattern).map_err(|_| too_many(MAX_PATTERNS, "patterns"))
}

/// Reads a name for a further pattern in `style`.
pub fn parse_name(text: &str, style: &Style) -> Result<ArrayString<MAX_NAME>, String> {
    let name = text.trim().to_lowercase().replace(' ', "_");
    let is_word = name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-'));
    if name.is_empty() || !is_word || RESERVED.contains(&&*name) {
        return Err(format!("{} cannot be a pattern's name", quoted(&name)));
    }
    if style.patterns.iter().any(|pattern| pattern.name == *name) {
        return Err(format!("there is already a pattern called {name:?}"));
    }
    ArrayString::from(&name).map_err(|_| too_many(MAX_NAME, "bytes in a name"))
}

/// Reads steps such as `1000 1010`, and returns the steps in a beat and their strengths.
pub fn parse_steps(text: &str) -> Result<(u8, ArrayVec<u8, MAX_STEPS>), String> {
    let (mut division, mut steps) = (None, ArrayVec::new());
    for beat in text.split_whitespace() {
        for mark in beat.chars() {
            let strength = match mark {
                '0' | '.' | '-' => 0,
                '1' | 'x' | 'X' => Pattern::PLAIN,
                '2'..='9' => mark as u8 - b'0',
                _ => return Err(format!("{mark:?} is no step; expected a digit")),
            };
            steps.try_push(strength).map_err(|_| too_many(MAX_STEPS, "steps"))?;
        }
        if *division.get_or_insert(beat.len()) != beat.len() {
            return Err("every beat needs the same number of steps".into());
        }
    }
    match division.ok_or("expected steps, such as 1000 1010")? {
        long if long > MAX_DIVISION.into() => Err(too_many(MAX_DIVISION, "steps in a beat")),
        short if steps.len() / short > MAX_BEATS.into() => Err(too_many(MAX_BEATS, "beats")),
        division => Ok((division as u8, steps)),
    }
}

/// Reads a rule for `style`.
pub fn parse_rule(text: &str, style: &Style) -> Result<Rule, String> {
    let text = text.to_lowercase();
    let (when, then) = text.split_once(':').ok_or("expected a colon before the action")?;
    let when = tokens(when);
    let condition = condition(when.strip_prefix(&["when"]).unwrap_or(&when))?;
    Ok(Rule { condition, action: action(&tokens(&then.replace(',', " ")), style)? })
}

fn condition<'a>(mut rest: &'a [&'a str]) -> Result<ArrayVec<Word, MAX_WORDS>, String> {
    let (mut words, mut depth, mut needs_test) = (ArrayVec::new(), 0, true);
    while needs_test || !rest.is_empty() {
        let word;
        (word, rest) = match (needs_test, rest) {
            (true, ["not", rest @ ..]) => (Word::Not, rest),
            (true, ["(", rest @ ..]) => (Word::Open, rest),
            (true, _) => test(rest).map(|(test, rest)| (Word::Test(test), rest))?,
            (false, ["and", rest @ ..]) => (Word::And, rest),
            (false, ["or", rest @ ..]) => (Word::Or, rest),
            (false, [")", rest @ ..]) if depth > 0 => (Word::Close, rest),
            (false, _) => {
                return Err(format!("expected \"and\" or \"or\" before {}", quoted(rest[0])));
            }
        };
        depth = depth + usize::from(word == Word::Open) - usize::from(word == Word::Close);
        if depth > MAX_DEPTH {
            return Err(format!("brackets are nested past the limit of {MAX_DEPTH}"));
        }
        needs_test = !matches!(word, Word::Test(_) | Word::Close);
        words.try_push(word).map_err(|_| too_many(MAX_WORDS, "parts in a condition"))?;
    }
    if depth > 0 { Err("a bracket is left open".into()) } else { Ok(words) }
}

fn test<'a>(words: &'a [&'a str]) -> Result<(Test, &'a [&'a str]), String> {
    let percent = |text: &str| number(text, 0..=100);
    let onset = |beat, step, division| -> Result<_, String> {
        let (beat, division) = (number(beat, 1..=MAX_BEATS)?, number(division, 1..=MAX_DIVISION)?);
        Ok(Test::Onset { beat, step: number(step, 1..=division)?, division })
    };
    Ok(match words {
        ["always", rest @ ..] => (Test::Always, rest),
        ["density", "above", n, rest @ ..] => (Test::Density(number(n, 0.0..=16.0)?), rest),
        ["level", "above", n, rest @ ..] => (Test::Level(percent(n)?), rest),
        ["force", "above", n, rest @ ..] => (Test::Force(percent(n)?), rest),
        ["decaying", rest @ ..] | ["level", "decaying", rest @ ..] => (Test::Decaying, rest),
        ["onset", "near", "beat", beat, "step", step, "of", division, rest @ ..] => {
            (onset(beat, step, division)?, rest)
        }
        ["onset", "near", "beat", beat, rest @ ..] => (onset(beat, "1", "1")?, rest),
        ["silence", "for", n, "beats" | "beat", rest @ ..] => {
            (Test::Silence(number(n, 0.0..=64.0)?), rest)
        }
        ["bar", nth, "of", of, rest @ ..] => {
            let of = number(of, 1..=64)?;
            (Test::Bar(number(nth, 1..=of)?, of), rest)
        }
        ["chance", n, rest @ ..] => (Test::Chance(percent(n)?), rest),
        ["cc", n, "above", value, rest @ ..] => {
            (Test::Controller(number(n, 0..=127)?, number(value, 0..=126)?), rest)
        }
        [] => return Err("a condition is missing".into()),
        _ => {
            let phrase = words.split(|word| ["and", "or", ")"].contains(word)).next();
            return Err(UnknownName::new(
                "condition",
                &phrase.unwrap_or_default().join(" "),
                TESTS,
            )
            .to_string());
        }
    })
}

fn action(words: &[&str], style: &Style) -> Result<Action, String> {
    let patterns = |names| {
        listed(names).try_fold(0, |chosen, name| {
            let known = style.patterns.iter().map(|pattern| pattern.name.as_str());
            let place = known.clone().position(|known| known == name);
            let missing = || UnknownName::new("pattern", name, known).to_string();
            place.map(|place| chosen | 1 << place).ok_or_else(missing)
        })
    };
    let keys = |names| {
        listed(names).try_fold(Keys::new(), |mut keys, name| {
            keys.try_push(key(name)?).map_err(|_| too_many(keys.capacity(), "drums"))?;
            Ok::<_, String>(keys)
        })
    };
    match words {
        ["play", names @ ..] => patterns(names).map(Action::Play),
        ["start", names @ ..] => patterns(names).map(Action::Start),
        ["stop", names @ ..] => patterns(names).map(Action::Stop),
        ["fill", names @ ..] => patterns(names).map(Action::Fill),
        ["answer", "onsets", "with", names @ ..] => keys(names).map(Action::AnswerOnsets),
        ["answer", "releases", "with", names @ ..] => keys(names).map(Action::AnswerReleases),
        _ => {
            Err("expected play, start, stop, fill, answer onsets with or answer releases with"
                .into())
        }
    }
}

fn listed<'a>(names: &'a [&str]) -> impl Iterator<Item = &'a str> {
    names.iter().copied().filter(|name| !matches!(*name, "and" | "nothing"))
}

fn key(name: &str) -> Result<u8, String> {
    match DrumIndex::ALL.into_iter().find(|drum| same_name(drum.name(), name)) {
        Some(drum) => Ok(Piece::ALL[drum.index()].key()),
        None if name.starts_with(|c: char| c.is_ascii_digit()) => number(name, 0..=127),
        None => {
            let known = DrumIndex::ALL.map(DrumIndex::id);
            Err(UnknownName::new("drum", name, known.iter().map(String::as_str)).to_string())
        }
    }
}

/// Words and brackets. A percent sign means nothing more than its number.
fn tokens(text: &str) -> Vec<&str> {
    let words = text.split(|c: char| c.is_whitespace() || c == '%');
    let pieces = words.flat_map(|word| word.split_inclusive(['(', ')']));
    let parted = pieces.flat_map(|piece| {
        let bare = piece.strip_suffix(['(', ')']).unwrap_or(piece);
        [bare, &piece[bare.len()..]]
    });
    parted.filter(|token| !token.is_empty()).collect()
}

fn number<N: FromStr + PartialOrd + Display>(
    text: &str,
    range: RangeInclusive<N>,
) -> Result<N, String> {
    let number = text.replace(',', ".").parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| {
        format!("{} is not a number from {} to {}", quoted(text), range.start(), range.end())
    })
}

fn too_many(limit: impl Display, what: &str) -> String {
    format!("the limit is {limit} {what}")
}

/// No more than fits in a line of a message.
fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(40).collect::<String>())
}
