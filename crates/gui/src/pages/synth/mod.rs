//! The Synth page: the mode, the voice, and either the three strips or the model.

mod model;

use egui::{Align, Rect, vec2};
use tactus_engine::Role;
use tactus_engine::picture::WavePainter;
use tactus_params::choice::{FilterType, Instrument, Mode, Play, Wave};
use tactus_params::table::{Strip, Voice};
use tactus_params::{EnvelopeSlot, ParamId, PartIndex, SoundParam, StripIndex};

use crate::canvas::Canvas;
use crate::layout::Cut;
use crate::pictures::{envelope, filter, mode, wave};
use crate::theme::{self, GAP, ROW};

const KNOB_ROW: f32 = 55.0;
const TWO_ROWS: f32 = 2.0 * KNOB_ROW + GAP;

#[derive(Default)]
pub struct SynthPage {
    painters: [WavePainter; StripIndex::COUNT],
    /// Whether each strip's knobs are on its filter envelope.
    edits_filter_envelope: [bool; StripIndex::COUNT],
    shows_model: bool,
    /// The part and sound that were last shown.
    shown: Option<(PartIndex, String)>,
}

impl SynthPage {
    pub fn show(&mut self, c: &mut Canvas, mut rect: Rect) {
        let sources = rect.cut_bottom(ROW);
        let mut top = rect.cut_top(90.0);
        self.switch(c, top.cut_left(112.0));
        mode_panel(c, top.cut_left((top.width() - GAP) / 2.0));
        voice_panel(c, top);
        if self.shows_model {
            model::show(c, rect);
        } else {
            for (strip, rect) in StripIndex::ALL.into_iter().zip(rect.columns::<3>(GAP)) {
                self.strip(c, c.panel(rect), strip);
            }
        }
        c.source_bar(sources);
    }

    /// A new sound opens on its model, if it has one. A light shows which of the two is heard.
    fn switch(&mut self, c: &mut Canvas, rect: Rect) {
        let has_model =
            c.choice::<Instrument>(c.id(SoundParam::voice(Voice::Model))) != Instrument::Off;
        let has_strips = StripIndex::ALL
            .iter()
            .any(|&it| c.value(c.id(SoundParam::strip(it, Strip::On))) != 0.0);
        let sound = Some((c.part, c.session.design().info.name.clone()));
        if self.shown != sound {
            (self.shown, self.shows_model) = (sound, has_model);
        }
        let views = [("Oscillators", false, has_strips), ("Model", true, has_model)];
        for (rect, (name, is_model, is_heard)) in
            c.panel(rect).rows::<2>(4.0).into_iter().zip(views)
        {
            let lit = self.shows_model == is_model;
            if c.button(rect, name, lit, "") {
                self.shows_model = is_model;
            }
            if is_heard {
                c.painter().circle_filled(
                    rect.right_top() + vec2(-6.0, 6.0),
                    2.0,
                    if lit { theme::WELL } else { c.accent },
                );
            }
        }
    }

    fn strip(&mut self, c: &mut Canvas, mut rect: Rect, strip: StripIndex) {
        let part = c.part;
        let id = |param| SoundParam::strip(strip, param).of(part);
        let role = Role::in_mode(c.choice(c.id(SoundParam::voice(Voice::Mode))))[strip.index()];

        let mut top = rect.cut_top(ROW);
        c.toggle(top.cut_left(28.0), id(Strip::On), "");
        c.text(
            top.cut_left(44.0),
            Align::Min,
            &format!("Osc {}", strip.number()),
            theme::strong(13.0),
            theme::TEXT,
        );
        let is_on = c.value(id(Strip::On)) != 0.0;
        c.in_use(is_on, |c| {
            c.choice_menu(top.cut_left(124.0), id(Strip::Wave));
            let job = match role {
                _ if !is_on => "Off",
                Role::Heard => "Heard",
                Role::ModulatesPhase => "FM modulator",
                Role::ModulatesAmplitude => "AM modulator",
            };
            c.label(top.shrink2(vec2(4.0, 0.0)), Align::Max, job);

            // The pictures share whatever height the knobs leave.
            let spare = rect.height() - 2.0 * TWO_ROWS - KNOB_ROW - 4.0 * GAP;
            wave::show(c, rect.cut_top(0.58 * spare), strip, &mut self.painters[strip.index()]);
            oscillator_knobs(c, rect.cut_top(TWO_ROWS), &id, role);
            filter_section(c, rect.cut_top(TWO_ROWS), strip, &id);

            let knobs = rect.cut_bottom(KNOB_ROW);
            let sweeps = c.choice::<FilterType>(id(Strip::Filter)) != FilterType::Off;
            let on_filter = &mut self.edits_filter_envelope[strip.index()];
            let slots = [
                (EnvelopeSlot::Amp(strip), "Amp", true),
                (EnvelopeSlot::Filter(strip), "Filter", sweeps),
            ];
            for (n, (rect, (slot, title, in_use))) in
                rect.columns::<2>(GAP).into_iter().zip(slots).enumerate()
            {
                if c.in_use(in_use, |c| envelope::show(c, rect, slot, title)) {
                    *on_filter = n == 1;
                }
                if usize::from(*on_filter) == n {
                    c.outline(rect, c.ink().gamma_multiply(0.5));
                }
            }
            let (slot, _, in_use) = slots[usize::from(*on_filter)];
            c.in_use(in_use, |c| envelope::knobs(c, knobs, slot, 1));
        });
    }
}

fn mode_panel(c: &mut Canvas, rect: Rect) {
    let (mut inside, param) = (c.panel(rect), c.id(SoundParam::voice(Voice::Mode)));
    mode::show(c, inside.cut_left(160.0), c.choice(param));
    c.segments(inside.cut_top(ROW), param);
    let explanation = match c.choice(param) {
        Mode::Additive => "All three strips are heard, side by side.",
        Mode::Fm1 => {
            "Strip 3 modulates the phase of strips 1 and 2. Its index sets how far, and its amp envelope shapes that."
        }
        Mode::Fm2 => {
            "Strip 3 modulates the phase of strip 2, which modulates the phase of strip 1."
        }
        Mode::Am1 => {
            "Strip 3 modulates the level of strips 1 and 2. Full depth is ring modulation."
        }
        Mode::Am2 => {
            "Strip 3 modulates the level of strip 2, which modulates the level of strip 1."
        }
        Mode::AmFm => {
            "Strip 3 modulates the phase of strip 2, which modulates the level of strip 1."
        }
    };
    c.paragraph(inside.shrink2(vec2(4.0, 2.0)), explanation);
}

fn voice_panel(c: &mut Canvas, rect: Rect) {
    let (mut inside, part) = (c.panel(rect), c.part);
    let id = |param| SoundParam::voice(param).of(part);
    let poly = c.choice::<Play>(id(Voice::Play)) == Play::Poly;
    let [play, priority] = inside.cut_left(170.0).middle(2.0 * ROW + GAP).rows(GAP);
    c.segments(play, id(Voice::Play));
    c.in_use(!poly, |c| c.segments(priority, id(Voice::Priority)));
    let mut knobs = inside.middle(68.0);
    c.in_use(poly, |c| c.knob(knobs.cut_left(56.0), id(Voice::Voices)));
    c.knobs(knobs, &[Voice::Glide, Voice::Transpose, Voice::Fine, Voice::Gain, Voice::Pan].map(id));
}

/// Knobs in two rows, each with its label and whether it does anything.
fn grid(c: &mut Canvas, rect: Rect, id: &dyn Fn(Strip) -> ParamId, knobs: &[(Strip, &str, bool)]) {
    let columns = knobs.len() / 2;
    for (n, &(param, label, in_use)) in knobs.iter().enumerate() {
        let cell = rect.row(n / columns, 2, GAP).column(n % columns, columns, 0.0);
        c.in_use(in_use, |c| c.knob_as(cell, id(param), label));
    }
}

fn oscillator_knobs(c: &mut Canvas, rect: Rect, id: &dyn Fn(Strip) -> ParamId, role: Role) {
    let wave: Wave = c.choice(id(Strip::Wave));
    let (heard, pitched, stacked) =
        (role == Role::Heard, wave != Wave::Noise, c.value(id(Strip::Unison)) > 1.0);
    let knobs = [
        (Strip::Level, "Level", heard),
        (Strip::Pan, "Pan", heard),
        (Strip::Octave, "Octave", pitched),
        (Strip::Semitone, "Semi", pitched),
        (Strip::Fine, "Fine", pitched),
        (Strip::Position, "Position", wave::has_position(wave)),
        (Strip::Harmonics, "Harmonics", true),
        (Strip::Unison, "Unison", true),
        (Strip::Detune, "Detune", stacked && pitched),
        (Strip::Spread, "Spread", stacked && heard),
        (Strip::Ratio, "Ratio", !heard && pitched),
        (Strip::Index, "Index", role == Role::ModulatesPhase),
        (Strip::Depth, "Depth", role == Role::ModulatesAmplitude),
        (Strip::Feedback, "Feedback", pitched),
    ];
    grid(c, rect, id, &knobs);
}

fn filter_section(
    c: &mut Canvas,
    mut rect: Rect,
    strip: StripIndex,
    id: &dyn Fn(Strip) -> ParamId,
) {
    let kind: FilterType = c.choice(id(Strip::Filter));
    let on = kind != FilterType::Off;
    let knobs = rect.cut_right(rect.width() * 3.0 / 7.0);
    let mut top = rect.cut_top(ROW);
    c.text(
        top.cut_left(44.0).translate(vec2(4.0, 0.0)),
        Align::Min,
        "Filter",
        theme::strong(13.0),
        c.text_colour(),
    );
    c.choice_menu(top, id(Strip::Filter));
    let cuts_lows = c.travel(id(Strip::LowCut)) > 0.0;
    c.in_use(on || cuts_lows, |c| filter::show(c, rect, strip));
    let list = [
        (Strip::Cutoff, "Cutoff", on),
        (Strip::Resonance, "Reso", on),
        (Strip::Drive, "Drive", kind == FilterType::Ladder),
        (Strip::FilterEnv, "Envelope", on),
        (Strip::KeyTrack, "Key", on),
        (Strip::LowCut, "Low cut", true),
    ];
    grid(c, knobs, id, &list);
}
