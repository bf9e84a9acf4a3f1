//! A condition and what to do about it.

use arrayvec::ArrayVec;

/// The most words in a condition. A test counts as one, and so does each bracket.
pub const MAX_WORDS: usize = 24;

/// How deeply brackets can nest.
pub const MAX_DEPTH: usize = 4;

/// Some of a style's patterns: one bit each, with the first the lowest.
pub type Patterns = u16;

/// The General MIDI keys of the drums that answer.
pub type Keys = ArrayVec<u8, 4>;

/// Something that is true or false of the playing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Test {
    /// Always true.
    Always,
    /// There are more onsets per beat than this.
    Density(f32),
    /// The level is above this percentage. The player's habit is 50.
    Level(u8),
    /// The last onset was harder than this, on the same scale.
    Force(u8),
    /// The sound is only dying away.
    Decaying,
    /// There was an onset near this place, the last time that it came round.
    Onset {
        /// The beat of the bar, from 1.
        beat: u8,
        /// The step of that beat, from 1.
        step: u8,
        /// Steps in a beat.
        division: u8,
    },
    /// There has been silence for this many beats.
    Silence(f32),
    /// It is this bar, from 1, of every so many.
    Bar(u8, u8),
    /// True in this percentage of bars.
    Chance(u8),
    /// This MIDI controller is above this value.
    Controller(u8, u8),
}

/// One word of a condition, in the order in which it is read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Word {
    /// A test.
    Test(Test),
    /// Binds tightest.
    Not,
    /// Binds tighter than [`Self::Or`].
    And,
    /// Binds loosest.
    Or,
    /// An opening bracket.
    Open,
    /// A closing bracket.
    Close,
}

/// What a rule does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// Turns these on and all others off.
    Play(Patterns),
    /// Turns these on.
    Start(Patterns),
    /// Turns these off.
    Stop(Patterns),
    /// Plays these once, each time that the condition becomes true.
    Fill(Patterns),
    /// Strikes these drums on each onset.
    AnswerOnsets(Keys),
    /// Strikes these drums on each release.
    AnswerReleases(Keys),
}

/// When `condition` holds, do `action`.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    /// The condition.
    pub condition: ArrayVec<Word, MAX_WORDS>,
    /// The action.
    pub action: Action,
}

impl Rule {
    /// Whether its whole condition is [`Test::Always`].
    pub fn is_unconditional(&self) -> bool {
        self.condition[..] == [Word::Test(Test::Always)]
    }

    /// Whether the condition holds, given one bit for each word that is a true test.
    pub fn holds(&self, truths: u32) -> bool {
        group(&mut self.condition.iter().zip(0..), truths)
    }
}

/// Reads words up to a closing bracket or the end.
fn group<'a>(words: &mut impl Iterator<Item = (&'a Word, u32)>, truths: u32) -> bool {
    let (mut any, mut all, mut is_negated) = (false, true, false);
    while let Some((word, n)) = words.next() {
        match word {
            Word::Test(_) => all &= (truths >> n & 1 == 1) != std::mem::take(&mut is_negated),
            Word::Open => all &= group(words, truths) != std::mem::take(&mut is_negated),
            Word::Not => is_negated = !is_negated,
            Word::And => {}
            Word::Or => (any, all) = (any || all, true),
            Word::Close => break,
        }
    }
    any || all
}
