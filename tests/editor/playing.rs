//! Playing with nothing but a laptop.

use egui::{Event, Key, Modifiers, vec2};
use tactus_tests::{assert_near, db};

use crate::Desk;

const NONE: [u8; 0] = [];

fn key(key: Key, pressed: bool) -> Event {
    Event::Key { key, physical_key: None, pressed, repeat: false, modifiers: Modifiers::NONE }
}

#[test]
fn the_z_and_q_rows_play_two_octaves_and_f3_and_f4_shift_them() {
    use Key::*;
    let mut desk = Desk::new("Synth", "");
    let rows =
        [Z, S, X, D, C, V, G, B, H, N, J, M, Q, Num2, W, Num3, E, R, Num5, T, Num6, Y, Num7, U, I];
    assert_eq!(
        desk.send(rows.map(|row| key(row, true))).rig.held(1),
        (48..=72).collect::<Vec<_>>()
    );
    // A key that comes up after the shift ends the note that it began.
    assert_eq!(desk.key(F4).send(rows.map(|row| key(row, false))).wait(0.04).rig.held(1), NONE);
    assert_eq!(
        desk.send([key(Z, true)]).key(F3).key(F3).send([key(X, true)]).rig.held(1),
        [60, 38]
    );
}

#[test]
fn a_held_key_is_one_note_though_x11_repeats_it_as_releases_and_presses() {
    let mut desk = Desk::new("Play", "");
    let first = desk.send([key(Key::Z, true)]).rig.voices(1);
    for _ in 0..5 {
        desk.send([key(Key::Z, false), key(Key::Z, true)]).wait(0.04);
        desk.send([key(Key::Z, false)]).send([key(Key::Z, true)]).send([key(Key::Z, true)]);
    }
    assert_eq!(desk.rig.voices(1), first);
    assert_eq!(desk.send([key(Key::Z, false)]).wait(0.02).rig.held(1), NONE);
}

#[test]
fn losing_focus_or_closing_releases_the_editors_notes_and_no_others() {
    for closes in [true, false] {
        let mut desk = Desk::new("Play", "");
        desk.rig.midi("91 50 64");
        let surface = desk.rect("Playing surface").center();
        assert_eq!(desk.send([key(Key::Z, true)]).press(surface).rig.held(1).len(), 3);
        if closes {
            desk.ui.state_mut().close();
        } else {
            desk.send([Event::WindowFocused(false)]);
        }
        assert_eq!(desk.rig.held(1), [80]);
    }
}

#[test]
fn typing_plays_nothing_and_space_is_the_hosts_until_then() {
    let mut desk = Desk::new("Play", "");
    let uses = |desk: &mut Desk, key, modifiers| desk.ui.state_mut().uses_key(key, modifiers);
    desk.click("macro1");
    assert!(
        !uses(&mut desk, Key::Space, Modifiers::NONE)
            && !uses(&mut desk, Key::S, Modifiers::COMMAND)
    );
    assert!(
        uses(&mut desk, Key::S, Modifiers::NONE) && uses(&mut desk, Key::Z, Modifiers::COMMAND)
    );

    desk.click("Macro 1").send([key(Key::Z, true)]).write("z z");
    assert!(uses(&mut desk, Key::Space, Modifiers::NONE));
    assert_eq!(
        (desk.rig.held(1), &*desk.project().scene.designs[0].macro_names[0]),
        (vec![], "z z")
    );
}

#[test]
fn on_the_surface_sideways_bends_and_up_is_timbre_on_the_selected_part() {
    let mut desk = Desk::new("Play", "midi.mode=multi midi.timbre=relative");
    let surface = desk.click("Part 2").rect("Playing surface");
    let moved = surface.center() + vec2(3.0 * surface.width() / 49.0, -surface.height() / 4.0);
    assert_near!(desk.press(surface.center()).rig.pitch(), 60.0, 0.01);
    assert_near!(desk.point(moved).rig.pitch(), 63.0, 0.01);
    assert_near!(desk.rig.voices(2)[0].note.expression.timbre, 0.75, 0.01);
    assert_eq!(desk.release(moved).rig.held(2), NONE);
    assert!(desk.rig.sent.is_empty(), "the host is not told about notes that were not its own");
}

#[test]
fn the_grids_rows_are_a_fourth_apart() {
    let mut desk = Desk::new("Play", "");
    let surface = desk.click("Fourths").rect("Playing surface");
    for (row, expected) in [(0.9, 48), (0.7, 53), (0.1, 68)] {
        let at = surface.lerp_inside([0.5, row]);
        assert_eq!(desk.press(at).rig.held(1), [expected]);
        desk.release(at);
    }
}

/// Bows to and fro at this many points a second, and returns the pressure that it comes to.
fn bow(desk: &mut Desk, speed: f32) -> f32 {
    let centre = desk.rect("Bow pad").center();
    desk.press(centre);
    for stroke in 1..=40 {
        desk.point(centre + vec2(speed * 0.02 * (stroke % 2) as f32, 0.0));
    }
    let pressure = desk.rig.expressions()[0].pressure;
    desk.release(centre).wait(1.0);
    pressure
}

#[test]
fn the_speed_of_the_bow_is_pressure_on_either_scale() {
    let mut desk = Desk::new("Play", "");
    assert_near!(bow(&mut desk, 300.0), 0.25, 0.02);
    assert_near!(bow(&mut desk, 600.0), 0.5, 0.02);
    assert_near!(bow(desk.click("Log"), 300.0), 11f32.ln() / 41f32.ln(), 0.02);
    assert!(desk.rig.engine.is_silent());
}

#[test]
fn a_jerky_bow_on_a_held_note_does_not_crackle() {
    let mut desk = Desk::new("Play", "pressure_level=100%");
    desk.rig.midi("91 45 64");
    let centre = desk.rect("Bow pad").center();
    desk.press(centre).wait(0.1).heard.left.clear();
    desk.heard.right.clear();
    for frame in 0..50 {
        desk.point(centre + vec2([0.0, 0.0, 45.0, 45.0, 45.0, 3.0, 50.0][frame % 7], 0.0));
    }
    assert_eq!(desk.rig.held(1), [69]);
    let spectrum = desk.heard.spectrum();
    let away =
        spectrum.bins().filter(|(hertz, _)| (hertz - 440.0).abs() > 200.0).map(|(_, size)| size);
    assert!(desk.heard.peak() > 0.06 && db(away.fold(0.0, f64::max) / desk.heard.peak()) < -90.0);
}

#[test]
fn panic_stops_everything_and_the_transport_runs_at_the_tempo() {
    let mut desk = Desk::new("Play", "osc1.amp.release=20s clock.tempo=240");
    desk.rig.midi("B0 40 7F, 91 45 64");
    assert!(desk.click("Panic").rig.engine.is_silent());

    let (watch, mut view) = (desk.rig.engine.remote().watch(), Default::default());
    desk.click("Start").wait(1.0);
    watch.refresh(&mut view);
    assert_eq!(view.beat, Some(5));
    desk.click("Stop");
    watch.refresh(&mut view);
    assert_eq!(view.beat, None);
}
