//! One effect of any kind, with its knobs.

use std::any::Any;
use std::sync::Arc;

use tactus_dsp::effect::{self as dsp, Kernel, Slot, SlotSettings};
use tactus_params::{EffectId, EffectKind};

use super::knobs::Knobs;
use super::{EffectValues, RackEffect};
use crate::SimdLevel;
use crate::signal::Signal;

/// A [`Slot`] of any kind. It is called once or twice a period, never per sample.
trait AnySlot: Send {
    fn reset(&mut self);
    /// Returns whether it is bypassed for this period.
    fn control(&mut self, slot: &SlotSettings, values: &EffectValues, have_moved: bool) -> bool;
    fn treat(&mut self, signal: &mut Signal, key: Option<[&[f32]; 2]>);
    fn is_awake(&self) -> bool;
    fn reduction_db(&self) -> f32;
    fn convolver(&mut self) -> Option<&mut dsp::Convolver>;
}

impl<E: RackEffect<Settings: Send> + Send + 'static> AnySlot for Slot<E> {
    fn reset(&mut self) {
        self.reset();
    }

    fn control(&mut self, slot: &SlotSettings, values: &EffectValues, have_moved: bool) -> bool {
        if have_moved || E::keeps_time(values) {
            self.control(slot, &E::settings(values));
        } else {
            self.control_slot(slot);
        }
        self.is_bypassed()
    }

    fn treat(&mut self, signal: &mut Signal, key: Option<[&[f32]; 2]>) {
        if signal.is_live() || self.is_awake() || key.is_some() {
            let [left, right] = signal.wake();
            self.process_keyed(left, right, key);
        } else {
            self.skip(signal.span().len());
        }
    }

    fn is_awake(&self) -> bool {
        self.is_awake()
    }

    fn reduction_db(&self) -> f32 {
        self.effect().reduction()
    }

    fn convolver(&mut self) -> Option<&mut dsp::Convolver> {
        (self.effect_mut() as &mut dyn Any).downcast_mut()
    }
}

/// The song position and the tempo.
#[derive(Clone, Copy)]
pub(super) struct Time {
    pub beats: f64,
    pub beats_per_second: f64,
}

pub(super) struct Unit {
    pub id: EffectId,
    pub knobs: Knobs,
    /// Whether it has to fade out, though it may be on.
    pub is_leaving: bool,
    /// Whether it leaves this period's samples alone.
    pub is_bypassed: bool,
    slot: Box<dyn AnySlot>,
    /// What the knobs last came to for the slot.
    settings: SlotSettings,
}

impl Unit {
    pub fn new(id: EffectId, rate: f32, simd: SimdLevel) -> Self {
        let slot: Box<dyn AnySlot> = match id.kind() {
            EffectKind::Equaliser => Box::new(Slot::<dsp::Equaliser>::with_level(rate, simd)),
            EffectKind::Compressor => Box::new(Slot::<dsp::Compressor>::with_level(rate, simd)),
            EffectKind::Drive => Box::new(Slot::<dsp::Drive>::with_level(rate, simd)),
            EffectKind::Modulation => Box::new(Slot::<dsp::Modulation>::with_level(rate, simd)),
            EffectKind::Delay => Box::new(Slot::<dsp::Delay>::with_level(rate, simd)),
            EffectKind::Reverb => Box::new(Slot::<dsp::Reverb>::with_level(rate, simd)),
            EffectKind::Convolution => Box::new(Slot::<dsp::Convolver>::with_level(rate, simd)),
        };
        let (knobs, settings) = (Knobs::new(id), SlotSettings::default());
        Self { id, knobs, is_leaving: false, is_bypassed: true, slot, settings }
    }

    pub fn reset(&mut self) {
        self.slot.reset();
        (self.is_leaving, self.is_bypassed) = (false, true);
    }

    /// Has a convolution unit take another response, by way of bypass. Call it until it has.
    pub fn offer(&mut self, kernel: Option<&Arc<Kernel>>) {
        let is_other =
            |it: &&mut dsp::Convolver| it.kernel().map(Arc::as_ptr) != kernel.map(Arc::as_ptr);
        match self.slot.convolver().filter(is_other) {
            Some(convolver) if self.is_bypassed => convolver.load(kernel.cloned()),
            Some(_) => self.is_leaving = true,
            None => {}
        }
    }

    /// Begins a period. Knobs move by this `share` of their way, or at once if nothing is heard.
    pub fn tick(&mut self, Time { beats, beats_per_second }: Time, share: f32) {
        let has_moved = self.knobs.is_moving();
        if has_moved {
            self.knobs.advance(if self.is_awake() { share } else { 1.0 });
        }
        let values = EffectValues { values: self.knobs.values(), beats, beats_per_second };
        if has_moved {
            self.settings = values.slot();
        }
        let slot = SlotSettings { on: self.settings.on && !self.is_leaving, ..self.settings };
        self.is_bypassed = self.slot.control(&slot, &values, has_moved);
    }

    #[inline]
    pub fn treat(&mut self, signal: &mut Signal, key: Option<[&[f32]; 2]>) {
        if !self.is_bypassed {
            self.slot.treat(signal, key);
        }
    }

    pub fn is_awake(&self) -> bool {
        !self.is_bypassed && self.slot.is_awake()
    }

    pub fn reduction_db(&self) -> f32 {
        self.slot.reduction_db()
    }
}
