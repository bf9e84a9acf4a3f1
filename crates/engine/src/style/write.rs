//! Writes a style as sentences that read back exactly.

use tactus_dsp::kit::Piece;
use tactus_params::DrumIndex;

use super::{Action, Keys, Pattern, Patterns, Rule, Style, Test, Word};

/// The bar, the patterns and the rules, one to a line.
pub fn lines(style: &Style) -> Vec<String> {
    let pattern =
        |it: &Pattern| format!("{} on {}: {}", it.name, drum_name(it.key), steps_text(it));
    let rules = style.rules.iter().map(|rule| rule_text(rule, style));
    let bar = format!("{} beats", style.bar_beats);
    [bar].into_iter().chain(style.patterns.iter().map(pattern)).chain(rules).collect()
}

/// The piece's name, or else the key's number.
pub fn drum_name(key: u8) -> String {
    let place = Piece::ALL.iter().position(|piece| piece.key() == key);
    place.map_or_else(|| key.to_string(), |place| DrumIndex::ALL[place].id())
}

/// A digit for each step, and a space between beats.
pub fn steps_text(pattern: &Pattern) -> String {
    let beat = |steps: &[u8]| steps.iter().map(u8::to_string).collect::<String>();
    pattern.steps.chunks(pattern.steps_per_beat()).map(beat).collect::<Vec<_>>().join(" ")
}

/// The whole sentence.
pub fn rule_text(rule: &Rule, style: &Style) -> String {
    let words: Vec<_> = rule.condition.iter().copied().map(word_text).collect();
    let condition = words.join(" ").replace("( ", "(").replace(" )", ")");
    let opening = if rule.is_unconditional() { "" } else { "when " };
    format!("{opening}{condition}: {}", action_text(&rule.action, style))
}

/// One test, joining word or bracket.
pub fn word_text(word: Word) -> String {
    let test = match word {
        Word::Test(test) => test,
        Word::Not => return "not".into(),
        Word::And => return "and".into(),
        Word::Or => return "or".into(),
        Word::Open => return "(".into(),
        Word::Close => return ")".into(),
    };
    match test {
        Test::Always => "always".into(),
        Test::Density(per_beat) => format!("density above {per_beat}"),
        Test::Level(percent) => format!("level above {percent}%"),
        Test::Force(percent) => format!("force above {percent}%"),
        Test::Decaying => "decaying".into(),
        Test::Onset { beat, step, division } => {
            format!("onset near beat {beat} step {step} of {division}")
        }
        Test::Silence(beats) => format!("silence for {beats} beats"),
        Test::Bar(nth, of) => format!("bar {nth} of {of}"),
        Test::Chance(percent) => format!("chance {percent}%"),
        Test::Controller(number, value) => format!("cc {number} above {value}"),
    }
}

/// What follows the colon.
pub fn action_text(action: &Action, style: &Style) -> String {
    let patterns = |chosen: &Patterns| {
        let named = style.patterns.iter().enumerate().filter(|(n, _)| chosen >> n & 1 == 1);
        named.map(|(_, pattern)| pattern.name.to_string()).collect()
    };
    let drums = |keys: &Keys| keys.iter().copied().map(drum_name).collect();
    let (verb, names): (_, Vec<_>) = match action {
        Action::Play(chosen) => ("play", patterns(chosen)),
        Action::Start(chosen) => ("start", patterns(chosen)),
        Action::Stop(chosen) => ("stop", patterns(chosen)),
        Action::Fill(chosen) => ("fill", patterns(chosen)),
        Action::AnswerOnsets(keys) => ("answer onsets with", drums(keys)),
        Action::AnswerReleases(keys) => ("answer releases with", drums(keys)),
    };
    format!("{verb} {}", if names.is_empty() { "nothing".into() } else { names.join(", ") })
}
