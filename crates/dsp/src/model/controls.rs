//! Which model plays, and what the player does to it.

use fearless_simd::{f32x8, prelude::*};

use super::parts::geometric;
use super::{Material, Rattle};

/// An instrument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A bowed string on a body.
    Bowed,
    /// A reed on a cylinder.
    Clarinet,
    /// A reed on a cone.
    Saxophone,
    /// A jet across an open pipe.
    Flute,
    /// Lips on a flaring pipe.
    Brass,
    /// A jet across a cavity.
    Bottle,
    /// The same, with a pea in it.
    Whistle,
    /// A stiff string.
    Plucked,
    /// A string on a curved bridge.
    Sitar,
    /// A pair of strings.
    Mandolin,
    /// A struck bar.
    Bar(Material),
    /// A singing bowl, struck or rubbed.
    Bowl,
    /// A round drum head.
    Membrane,
    /// Many small things that collide.
    Shaker(Rattle),
    /// A sung vowel.
    Voice,
    /// Noise that rings at the pitch.
    Resonator,
}

impl Kind {
    /// Whether it sounds for as long as it is bowed or blown. The others start with a stroke.
    pub fn is_sustained(self) -> bool {
        use Kind::*;
        !matches!(self, Plucked | Sitar | Mandolin | Bar(_) | Bowl | Membrane | Shaker(_))
    }

    /// Where the bow, pick or mallet is at either end of [`Controls::position`], as a share of the
    /// way from the bridge or rim to the far side. Equal steps between them are equal ratios.
    pub const fn contact_range(self) -> Option<[f32; 2]> {
        match self {
            Self::Bowed => Some([0.22, 0.075]),
            Self::Plucked | Self::Sitar | Self::Mandolin => Some([0.5, 0.04]),
            Self::Bar(_) => Some([0.5, 0.3]),
            Self::Bowl => Some([0.5, 0.05]),
            Self::Membrane => Some([0.5, 0.15]),
            _ => None,
        }
    }
}

/// The settings of eight voices. Those with no unit run from 0 to 1, and each model reads only
/// those that it has a part for.
#[derive(Clone, Copy, Debug)]
pub struct Controls<S: Simd> {
    /// The instrument.
    pub kind: Kind,
    /// The pitch.
    pub frequency_hz: f32x8<S>,
    /// The speed of the bow, the breath, or how hard it is rubbed or shaken.
    pub force: f32x8<S>,
    /// The strength of the stroke.
    pub velocity: f32x8<S>,
    /// The weight of the bow.
    pub bow_pressure: f32x8<S>,
    /// From the middle towards the bridge or rim.
    pub position: f32x8<S>,
    /// The stiffness of the reed.
    pub reed: f32x8<S>,
    /// The aim of the jet, or the tension of the lips.
    pub embouchure: f32x8<S>,
    /// Turbulence in the breath.
    pub noise: f32x8<S>,
    /// How far the tone hole is open.
    pub hole: f32x8<S>,
    /// How far the register vent is open.
    pub vent: f32x8<S>,
    /// How far a string's partials are stretched.
    pub stiffness: f32x8<S>,
    /// How much sooner the high partials die.
    pub damping: f32x8<S>,
    /// How long it rings: from an eighth of its natural time to eight times that.
    pub decay: f32x8<S>,
    /// The interval between paired strings.
    pub detune_cents: f32x8<S>,
    /// The size of the body.
    pub size: f32x8<S>,
    /// The curve of a sitar's bridge, or the size of a whistle's pea.
    pub buzz: f32x8<S>,
    /// The hardness of the pick or mallet.
    pub hardness: f32x8<S>,
    /// Through oo, oh, ah, eh and ee.
    pub vowel: f32x8<S>,
    /// How sharp the resonances of a shell, a throat or the resonator are.
    pub ring: f32x8<S>,
}

impl<S: Simd> Controls<S> {
    /// The place within [`Kind::contact_range`].
    #[inline(always)]
    pub(super) fn contact(&self) -> f32x8<S> {
        let [middle, edge] = self.kind.contact_range().unwrap_or([0.5; 2]);
        geometric(middle, edge, self.position)
    }

    /// The level of a bowed or blown note. With no force it is 18 dB down, and still heard.
    #[inline(always)]
    pub(super) fn swell(&self) -> f32x8<S> {
        self.force.mul_add(1.05, 0.15)
    }

    /// The strength of a stroke.
    #[inline(always)]
    pub(super) fn blow(&self) -> f32x8<S> {
        self.velocity.sqrt() * 1.1
    }

    /// The hardness as it is heard: any pick or mallet is harder when it comes faster.
    #[inline(always)]
    pub(super) fn attack(&self) -> f32x8<S> {
        self.hardness.mul_add(0.65, self.velocity * 0.35)
    }

    /// The factor on a natural rate of decay.
    #[inline(always)]
    pub(super) fn haste(&self) -> f32x8<S> {
        geometric(8.0, 0.125, self.decay)
    }
}
