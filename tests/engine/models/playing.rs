//! How the models answer the player.

use tactus_engine::{Address, Event, NoteExpression};
use tactus_params::SoundParam;
use tactus_params::choice::{Choice, Instrument};
use tactus_params::table::Model;
use tactus_tests::{Audio, Rig, assert_near, db, hertz};

use super::{SUSTAINED, assert_none, models, note, rig, strike};

#[test]
fn bowed_and_blown_notes_speak_at_once_and_hold_steadily_in_their_register() {
    let mut faults = Vec::new();
    for model in SUSTAINED {
        for (key, velocity) in
            [36, 48, 60, 72, 84, 96].into_iter().flat_map(|key| [1, 64, 127].map(|it| (key, it)))
        {
            let audio = strike(&mut rig(model), key, velocity).play(2.0);
            let (held, fundamental_hz) = (audio.slice(1.0..2.0), hertz(key.into()));
            let mut fault = |what: &str, value: f64, is_good: bool| {
                faults.extend(
                    (!is_good).then(|| format!("{model} {key} {velocity}: {what} {value:.1} dB")),
                );
            };
            let early = audio.slice(0.048..0.08).level_db() - held.level_db();
            fault("early", early, early > -6.0);
            let levels =
                (1..10).map(|n| audio.slice(0.2 * f64::from(n)..0.2 * f64::from(n + 1)).level_db());
            let wander = levels.map(|level| (level - held.level_db()).abs()).fold(0.0, f64::max);
            fault("wander", wander, wander < if model == "resonator" { 2.5 } else { 1.0 });
            let spectrum = held.spectrum();
            let partial =
                |n: f64| spectrum.peak_in(0.98 * n * fundamental_hz..1.02 * n * fundamental_hz).1;
            // An octave up would have no odd harmonics, and a twelfth no first or fifth.
            let own = db(partial(1.0) / partial(2.0).max(partial(3.0)));
            fault("fundamental", own, own > -15.0);
            let below = db(partial(0.5).max(partial(1.5)) / partial(1.0));
            fault(
                "subharmonic",
                below,
                below < if model == "resonator" { -15.0 } else { -25.0 } || model == "whistle",
            );
        }
    }
    assert_none(&faults);
}

#[test]
fn pressure_swells_and_brightens_a_note() {
    let mut faults = Vec::new();
    for model in SUSTAINED {
        let mut rig = rig(&format!("{model} model.noise=0%"));
        let soft = rig.midi("D1 10, 91 3C 64").play(0.6).slice(0.2..0.6);
        let hard = rig.midi("D1 7F").play(0.6).slice(0.2..0.6);
        let swell = hard.level_db() - soft.level_db();
        let colour = hard.spectrum().centroid_hz() / soft.spectrum().centroid_hz();
        faults.extend(
            (swell < 9.0 || colour < 1.08).then(|| format!("{model}: {swell:.1} dB, {colour:.2}")),
        );
    }
    assert_none(&faults);
}

#[test]
fn velocity_stands_in_until_the_first_pressure_of_the_note_or_its_channel() {
    let level = |rig: &mut Rig| rig.play(0.5).slice(0.2..0.5).level_db();
    let mut rig = rig("clarinet velocity_level=0% model.amp.release=5ms");
    let unpressed = level(rig.midi("91 3C 64"));
    assert_near!(level(rig.midi("D1 64")), unpressed, 0.05);
    let lightest = level(rig.midi("D1 00"));
    assert!(lightest < unpressed - 12.0);
    assert_near!(level(rig.midi("81 3C 40").midi_in(0.01, "91 3C 64")), lightest, 0.05);
    assert_near!(level(rig.midi("81 3C 40, 92 3C 64")), unpressed, 0.05);
    let finger = Address { key: Some(60), ..Address::default() };
    assert_near!(
        level(rig.send(Event::Expression(finger, NoteExpression::Pressure(0.0)))),
        lightest,
        0.05
    );
}

#[test]
fn an_octave_slide_has_no_click_and_arrives_in_tune() {
    let mut faults = Vec::new();
    for model in models().filter(|&model| model != "shaker") {
        for (key, way) in [(48, 1.0), (60, -1.0)] {
            let mut rig =
                rig(&format!("{model} model.noise=0% model.decay=100% model.hardness=0%"));
            let still = strike(&mut rig, key, 80).play(0.3).slice(0.1..0.3);
            for step in 1..=100 {
                let [low, high] = [0, 7].map(|shift| {
                    ((8192.0 + way * 20.48 * f64::from(step)) as u16 >> shift & 127) as u8
                });
                rig.send_in(0.004 * f64::from(step), Event::Midi([0xe1, low, high]));
            }
            let (slide, after) = (rig.play(0.5), rig.play(0.6));
            // The bright ones have sound up there anyway, so the slide may add only a little.
            let [still_db, slide_db, after_db] =
                [&still, &slide, &after].map(|it| it.click_db() + db(it.peak()));
            let is_smooth = slide_db < still_db.max(after_db) + 6.0 || slide.click_db() < -60.0;
            let pitch = f64::from(key) + 12.0 * way;
            let cents = 100.0 * (after.pitch_near(pitch) - pitch);
            faults.extend((!is_smooth || cents.abs() > 4.0).then(|| {
                format!("{model} from {key}: {still_db:.0}, {slide_db:.0}, {after_db:.0} dB; {cents:.1} ct")
            }));
        }
    }
    assert_none(&faults);
}

#[test]
fn each_model_hears_just_the_controls_that_it_lists_and_timbre_moves_the_first() {
    let all: Vec<_> = Instrument::ALL.iter().flat_map(|it| it.controls()).collect();
    let mut faults = Vec::new();
    for (instrument, model) in Instrument::ALL[1..].iter().zip(models()) {
        let play = |param: Option<Model>, timbre: &str| -> Audio {
            let mut rig = rig(model);
            for id in param.map(|param| SoundParam::model(param).of(Default::default())).into_iter()
            {
                rig.engine.remote().set(id, id.spec().max);
            }
            rig.midi(timbre).midi("91 39 50").play(0.3)
        };
        let plain = play(None, "B1 4A 40");
        for &param in Model::ALL.iter().filter(|param| all.contains(param)) {
            let change = plain.difference_db(&play(Some(param), "B1 4A 40"));
            let is_right = if instrument.controls().contains(&param) {
                change > -30.0
            } else {
                change == f64::NEG_INFINITY
            };
            faults.extend((!is_right).then(|| format!("{model} {param:?}: {change:.0} dB")));
        }
        let change =
            play(None, "B1 4A 7F").difference_db(&play(Some(instrument.controls()[0]), "B1 4A 40"));
        faults.extend((change > -60.0).then(|| format!("{model} timbre: {change:.0} dB")));
    }
    assert_none(&faults);
}

#[test]
fn a_route_moves_a_control_in_one_voice_alone() {
    let settings = "voice model.noise=0% model.timbre=0% model.vowel=0%";
    let mut routed = rig(settings).route("timbre", "model.vowel", 1.0);
    let both = routed.midi("91 30 64, B2 4A 7F, 92 37 64").play(0.3);
    let mut sum = note(settings, 48, 0.3);
    let other = note(&format!("{settings} model.vowel=100%"), 55, 0.3);
    for (sum, other) in [(&mut sum.left, &other.left), (&mut sum.right, &other.right)] {
        sum.iter_mut().zip(other).for_each(|(sum, other)| *sum += other);
    }
    assert!(both.difference_db(&sum) < -80.0);
}

#[test]
fn vibrato_has_its_depth_and_rate() {
    let settings = "bar model.bar=vibraphone model.vibrato=40ct model.vibrato_rate=4Hz \
                    model.filter=lp24 model.cutoff=500Hz";
    let track = note(settings, 69, 1.0).slice(0.25..1.0).pitch_track();
    for (seconds, pitch) in track {
        assert_near!(pitch, 69.0 + 0.4 * (std::f64::consts::TAU * 4.0 * seconds).sin(), 0.04);
    }
}

#[test]
fn a_model_has_its_own_level_filter_and_release_beside_an_oscillator() {
    let layered = |settings: &str| {
        let mut rig =
            rig(&format!("saxophone osc1.on=on osc1.wave=sine osc1.octave=-1 {settings}"));
        (
            rig.midi("91 45 64").play(0.6).slice(0.1..0.6),
            rig.midi("81 45 40").play(0.6).slice(0.4..0.6),
        )
    };
    let ((plain, ended), (changed, ringing)) = (
        layered(""),
        layered("model.level=-6dB model.filter=lp12 model.cutoff=1760Hz model.amp.release=3s"),
    );
    let change = |hertz| db(changed.amplitude_at(hertz) / plain.amplitude_at(hertz));
    assert_near!(change(220.0), 0.0, 0.05);
    assert_near!(change(440.0), -6.0, 0.1);
    assert_near!(change(1760.0), -9.0, 0.5);
    assert!(
        ended.peak() == 0.0 && ringing.amplitude_at(440.0) > 100.0 * ringing.amplitude_at(220.0)
    );
}

#[test]
fn a_string_rings_on_through_any_change_to_the_oscillators() {
    let mut rig = rig("plucked osc1.level=-inf");
    let first = strike(&mut rig, 48, 100).play(0.2);
    let oversampled = "osc1.on=on osc1.harmonics=50%";
    assert!(
        first.then(rig.set(oversampled).play(0.3)).difference_db(&note("plucked", 48, 0.5)) < -50.0
    );
}

#[test]
fn a_change_of_model_plays_the_held_notes_and_no_others() {
    let mut rig = rig("flute model.amp.release=5s");
    rig.midi("91 3C 64, 92 42 64").midi_in(0.1, "82 42 40").play(0.2);
    let after = rig.set("model=clarinet").play(0.6).slice(0.1..0.6);
    assert_near!(after.level_db(), note("clarinet", 60, 0.6).slice(0.1..0.6).level_db(), 0.2);
    assert!(after.amplitude_at(hertz(66.0)) < 0.01 * after.amplitude_at(hertz(60.0)));
}

#[test]
fn a_sound_can_play_the_kit() {
    let from_part = Rig::new("plays_kit=on midi.mode=multi").midi("90 26 64").play(0.3);
    assert!(
        from_part.peak() > 0.05
            && from_part == Rig::new("midi.mode=multi").midi("99 26 64").play(0.3)
    );
}
