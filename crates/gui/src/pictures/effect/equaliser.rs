//! An equaliser's curve over the live spectrum.

use egui::{Align, Rect, vec2};
use tactus_dsp::effect::{BandKind, Equaliser};
use tactus_params::table::{Band, Equaliser as Param};
use tactus_params::{BandIndex, EffectId};

use super::settings;
use crate::canvas::{Canvas, plot};
use crate::pictures::spectrum::{self, hertz_at, place_of};
use crate::theme;

/// The picture reaches this far above and below no gain.
const REACH_DB: f32 = 20.0;

pub fn show(c: &mut Canvas, rect: Rect, effect: EffectId, spectrum_db: &[f32]) {
    spectrum::frequency_grid(c, rect);
    spectrum::level_grid(c, rect, [-REACH_DB, REACH_DB], &[-12.0, -6.0, 0.0, 6.0, 12.0]);
    c.in_use(false, |c| spectrum::show(c, rect, spectrum_db));

    let (settings, rate) = (settings::<Equaliser>(c, effect), c.session.sample_rate());
    let height = |gain_db: f32| 0.5 + 0.5 * gain_db / REACH_DB;
    let response = |x| Equaliser::response_db(&settings, rate, hertz_at(x).min(0.499 * rate));
    c.curve(plot(rect, 400, |x| height(response(x))), rect.center().y);

    let at = |hertz, gain_db| rect.lerp_inside([place_of(hertz), 1.0 - height(gain_db)]);
    for cut in [Param::LowCut, Param::HighCut].map(|cut| effect.param(cut)) {
        c.handle(at(c.value(cut), -3.0), 3.5, Some((cut, rect.width())), None);
    }
    for (index, band) in BandIndex::ALL.into_iter().zip(settings.bands) {
        let id = |param| effect.param((index, param));
        let has_gain = band.kind != BandKind::Notch;
        let centre = at(band.frequency_hz, if has_gain { band.gain_db } else { 0.0 });
        let dot = Rect::from_center_size(centre, vec2(18.0, 18.0));
        let tall = rect.height() * id(Band::Gain).spec().max / REACH_DB;
        let x = Some((id(Band::Frequency), rect.width()));
        let response = c.pad(dot, x, has_gain.then_some((id(Band::Gain), tall)));
        c.follow_wheel(&response, id(Band::Q).into());
        c.announce(dot, &format!("Band {} handle", index.number()));
        c.dot(centre, if response.hovered() || response.dragged() { 9.0 } else { 7.5 });
        c.text(dot, Align::Center, &index.number().to_string(), theme::SMALL, theme::TEXT);
    }
}
