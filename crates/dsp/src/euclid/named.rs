//! The traditional rhythms that Godfried Toussaint identifies in "The Euclidean Algorithm Generates
//! Traditional Musical Rhythms" (2005).

use super::Pattern;

/// A Euclidean rhythm that has a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Named {
    /// Short enough for a menu.
    pub name: &'static str,
    /// The length of the cycle.
    pub steps: usize,
    /// How many steps sound.
    pub pulses: usize,
}

impl Named {
    /// The rhythm at rotation 0. Some, such as the bossa nova, are usually begun on a later pulse.
    pub fn pattern(&self) -> Pattern {
        Pattern::new(self.steps, self.pulses)
    }
}

/// The named rhythms, in order of pulses and then of steps.
pub const NAMED: [Named; 22] = [
    Named { name: "Tumbao", steps: 3, pulses: 2 },
    Named { name: "Khafif-e-ramal", steps: 5, pulses: 2 },
    Named { name: "Cumbia", steps: 4, pulses: 3 },
    Named { name: "Rumanian folk", steps: 5, pulses: 3 },
    Named { name: "Ruchenitza 3", steps: 7, pulses: 3 },
    Named { name: "Tresillo", steps: 8, pulses: 3 },
    Named { name: "Ruchenitza 4", steps: 7, pulses: 4 },
    Named { name: "Aksak", steps: 9, pulses: 4 },
    Named { name: "Outside Now", steps: 11, pulses: 4 },
    Named { name: "York-Samai", steps: 6, pulses: 5 },
    Named { name: "Nawakhat", steps: 7, pulses: 5 },
    Named { name: "Cinquillo", steps: 8, pulses: 5 },
    Named { name: "Agsag-Samai", steps: 9, pulses: 5 },
    Named { name: "Moussorgsky", steps: 11, pulses: 5 },
    Named { name: "Venda clap", steps: 12, pulses: 5 },
    Named { name: "Bossa nova", steps: 16, pulses: 5 },
    Named { name: "Bendir", steps: 8, pulses: 7 },
    Named { name: "West African bell", steps: 12, pulses: 7 },
    Named { name: "Samba", steps: 16, pulses: 7 },
    Named { name: "Central African", steps: 16, pulses: 9 },
    Named { name: "Aka", steps: 24, pulses: 11 },
    Named { name: "Aka, upper Sangha", steps: 24, pulses: 13 },
];
