//! The drummer's styles as text. `docs/drummer.md` describes it.
//!
//! Factory styles, presets and the editor all use the same sentences.

mod read;
mod write;

use std::sync::LazyLock;

pub use tactus_dsp::drummer::style::*;
use tactus_params::choice::{Choice, DrumStyle};

pub use self::read::{StyleError, parse, parse_name, parse_rule, parse_steps};
pub use self::write::{action_text, drum_name, lines, rule_text, steps_text, word_text};

macro_rules! embed {
    ($($name:literal),+) => {
        [$(include_str!(concat!("../../../../assets/styles/", $name, ".txt"))),+]
    };
}

/// In the order of [`DrumStyle`], after `custom`. An engine reads them before it first plays.
static FACTORY: LazyLock<[Style; DrumStyle::ALL.len() - 1]> = LazyLock::new(|| {
    embed!("rock", "pop", "funk", "shuffle", "metal", "punk", "bossa", "reggae", "hip_hop", "waltz")
        .map(|text| parse(text.lines()).unwrap_or_else(|error| unreachable!("{error}")))
});

/// The style that `choice` stands for. With no `custom` style, that choice is rock.
pub fn chosen(choice: DrumStyle, custom: Option<&Style>) -> &Style {
    match choice.index().checked_sub(1) {
        Some(index) => &FACTORY[index],
        None => custom.unwrap_or(&FACTORY[0]),
    }
}
