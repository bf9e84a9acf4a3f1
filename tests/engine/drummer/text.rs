//! Styles as sentences.

use proptest::prelude::*;
use tactus_engine::style::{self, Action};
use tactus_files::preset::{self, Preset};
use tactus_tests::seeded;

fn parse(lines: &str) -> Result<style::Style, String> {
    style::parse(lines.split(';')).map_err(|error| error.to_string())
}

#[test]
fn typed_steps_give_beats_subdivisions_and_strengths() {
    let (division, steps) = style::parse_steps(" 1000  x.9- ").unwrap();
    assert_eq!((division, &steps[..]), (4, &[7, 0, 0, 0, 7, 0, 9, 0][..]));
}

#[test]
fn case_and_spacing_make_no_difference() {
    let loose = parse(
        "Hats  ON Closed-Hat :1 1;\tWHEN(level above 60 %)AND not(Density above 1,5):Play  HATS\r",
    );
    assert_eq!(
        loose,
        Ok(parse("hats on 42: 7 7; when (level above 60%) and not (density above 1.5): play hats")
            .unwrap())
    );
}

#[test]
fn what_is_wrong_is_refused_with_its_line_and_cause() {
    let deep = format!("when {}decaying{}: play nothing", "(".repeat(5), ")".repeat(5));
    for (lines, wanted) in [
        (
            "hats on 42: 1; always: play hat",
            r#"line 2: unknown pattern "hat"; did you mean "hats"?"#,
        ),
        (&deep, "line 1: brackets are nested past the limit of 4"),
        ("when levl above 60%: play nothing", r#"did you mean "level above 60%"?"#),
        ("when level above 160%: play nothing", r#""160" is not a number from 0 to 100"#),
        ("when (decaying: play nothing", "a bracket is left open"),
        ("when decaying and: play nothing", "a condition is missing"),
        ("a on snair: 1", r#"did you mean "snare"?"#),
        ("a on snare: 10 100", "every beat needs the same number of steps"),
        ("a on snare: 1; a on kick: 1", r#"line 2: there is already a pattern called "a""#),
        (&"always: play nothing;".repeat(17), "line 17: the limit is 16 rules"),
    ] {
        let error = parse(lines).unwrap_err();
        assert!(error.contains(wanted), "{error}");
    }
}

#[test]
fn removing_a_pattern_keeps_the_rules_on_the_others() {
    let mut style =
        parse("a on 1: 1; b on 2: 1; c on 3: 1; always: play b, c; always: fill a, c").unwrap();
    style.remove_pattern(1);
    assert_eq!(
        [&style.rules[0].action, &style.rules[1].action],
        [&Action::Play(0b10), &Action::Fill(0b11)]
    );
}

#[test]
fn a_custom_style_is_saved_with_its_scene_and_a_damaged_one_refuses_the_file() {
    let mut scene = tactus_engine::Scene::default();
    scene.set_style(
        parse("3 beats; a on 100: 102 304; when onset near beat 2 or cc 4 above 9: stop a")
            .unwrap(),
    );
    let saved = Preset::Scene(scene.into());
    let text = preset::encode(&saved);
    assert_eq!(preset::parse(text.as_bytes()).unwrap().preset, saved);
    let error = preset::parse(text.replace("stop a", "stop b").as_bytes()).unwrap_err();
    assert!(error.to_string().contains(r#"drum_style: line 3: unknown pattern "b""#), "{error}");
}

fn condition() -> impl Strategy<Value = String> {
    let test = "always|decaying|(level|force) above [0-9]{1,2}%|density above [0-9]\\.[0-9]|bar [1-4] of [4-9]|chance [0-9]%|silence for [0-9] beats";
    test.prop_recursive(2, 4, 2, |inner| {
        prop_oneof![
            (inner.clone(), "and|or", inner.clone())
                .prop_map(|(a, word, b)| format!("{a} {word} {b}")),
            inner.prop_map(|it| format!("not ({it})")),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn any_style_reads_back_as_it_was_written(condition in condition(), steps in "([0-9]{3} ){1,16}") {
        let style = parse(&format!("é-1 on ride: {steps}; when {condition}: start é-1")).unwrap();
        prop_assert_eq!(parse(&style::lines(&style).join(";")), Ok(style));
    }

    #[test]
    fn any_text_gives_a_style_or_one_line(text in "(when|always|not|and|on|bar|of|beats|play|kick|[():;0-9 ]|\\PC| ){0,30}") {
        prop_assert!(parse(&text).err().is_none_or(|error| error.lines().count() == 1));
    }
}
