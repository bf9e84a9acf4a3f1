//! A value for every parameter. Each is always within its range.

use std::ops::Index;

use crate::choice::Choice;
use crate::table::Insert;
use crate::{EffectId, LaneParam, ParamId, PartIndex, SoundParam};

macro_rules! values {
    ($(#[$doc:meta])* $name:ident, $key:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        pub struct $name([f32; $key::COUNT]);

        impl Default for $name {
            /// The values of the `init` preset.
            fn default() -> Self {
                Self::from_fn(|param| param.spec().init)
            }
        }

        impl $name {
            /// Asks for each value in turn.
            pub fn from_fn(mut value: impl FnMut($key) -> f32) -> Self {
                let mut values = Self([0.0; $key::COUNT]);
                $key::all().for_each(|param| values.set(param, value(param)));
                values
            }

            /// Sets a parameter to the allowed value nearest `value`.
            pub fn set(&mut self, param: $key, value: f32) {
                self.0[param.index()] = param.spec().clamp(value);
            }

            /// The state of a toggle.
            #[inline]
            pub fn is_on(&self, param: $key) -> bool {
                self[param] != 0.0
            }

            /// The option that a choice is set to.
            #[inline]
            pub fn choice<C: Choice>(&self, param: $key) -> C {
                C::from_value(self[param])
            }
        }

        impl Index<$key> for $name {
            type Output = f32;

            #[inline]
            fn index(&self, param: $key) -> &f32 {
                &self.0[param.index()]
            }
        }
    };
}

values!(
    /// The values of the whole instrument.
    Values, ParamId
);
values!(
    /// The values of one sound.
    SoundValues, SoundParam
);
values!(
    /// The values of one pattern slot.
    LaneValues, LaneParam
);

impl Values {
    /// The values of one part's sound.
    pub fn sound(&self, part: PartIndex) -> SoundValues {
        SoundValues::from_fn(|param| self[param.of(part)])
    }

    /// The values of one effect, in the order of [`EffectId::params`].
    pub fn effect(&self, effect: EffectId) -> &[f32] {
        &self.0[effect.param(Insert::On).index()..][..effect.kind().size()]
    }

    /// Replaces the values of one part's sound.
    pub fn set_sound(&mut self, part: PartIndex, sound: &SoundValues) {
        SoundParam::all().for_each(|param| self.set(param.of(part), sound[param]));
    }
}
