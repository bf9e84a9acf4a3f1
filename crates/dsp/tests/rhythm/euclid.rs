//! Euclidean patterns against Toussaint's paper and the definition of evenness.

use std::collections::HashSet;

use tactus_dsp::euclid::{MAX_STEPS, NAMED, Pattern};

/// The rhythms as Toussaint (2005) prints them.
const PUBLISHED: [&str; 27] = [
    "x.",
    "x..",
    "x...",
    "x.x",
    "x.x..",
    "x.xx",
    "x.x.x",
    "x.x.x..",
    "x..x..x.",
    "x.x.x.x",
    "x.x.x.x..",
    "x..x..x..x.",
    "x..x..x..x..",
    "x.xxxx",
    "x.xx.xx",
    "x.xx.xx.",
    "x.x.x.x.x",
    "x.x.x.x.x..",
    "x..x.x..x.x.",
    "x..x.x..x.x..",
    "x..x..x..x..x...",
    "x.xxxxxx",
    "x.xx.x.xx.x.",
    "x..x.x.x..x.x.x.",
    "x.xx.x.x.xx.x.x.",
    "x..x.x.x.x.x..x.x.x.x.x.",
    "x.xx.x.x.x.x.xx.x.x.x.x.",
];

fn text(pattern: Pattern) -> String {
    (0..pattern.steps()).map(|step| if pattern.is_pulse(step) { 'x' } else { '.' }).collect()
}

fn every_size() -> impl Iterator<Item = (usize, usize)> {
    (1..=MAX_STEPS).flat_map(|steps| (0..=steps).map(move |pulses| (steps, pulses)))
}

#[test]
fn the_published_rhythms_come_out_as_printed() {
    for rhythm in PUBLISHED {
        assert_eq!(text(Pattern::new(rhythm.len(), rhythm.matches('x').count())), rhythm);
    }
}

#[test]
fn the_menu_names_each_published_rhythm_at_most_once() {
    let rhythms: HashSet<_> = NAMED.iter().map(|named| text(named.pattern())).collect();
    let names: HashSet<_> = NAMED.iter().map(|named| named.name).collect();
    assert_eq!((rhythms.len(), names.len()), (NAMED.len(), NAMED.len()));
    assert!(rhythms.iter().all(|rhythm| PUBLISHED.contains(&rhythm.as_str())));
}

/// Maximally even: stretches of one length never differ by more than one pulse.
#[test]
fn every_pattern_is_maximally_even_and_begins_with_a_pulse() {
    for (steps, pulses) in every_size() {
        let pattern = Pattern::new(steps, pulses);
        assert_eq!((pattern.steps(), pattern.pulses()), (steps, pulses));
        assert_eq!(pattern.is_pulse(0), pulses > 0);
        for start in 0..steps {
            let mut count = 0;
            for length in 1..=steps {
                count += usize::from(pattern.is_pulse(start + length - 1));
                assert!((count * steps).abs_diff(length * pulses) < steps, "{pulses} in {steps}");
            }
        }
    }
}

#[test]
fn rotation_moves_every_pulse_later_and_wraps() {
    assert_eq!(text(Pattern::new(8, 3).rotated(1)), ".x..x..x");
    for (steps, pulses) in every_size() {
        let pattern = Pattern::new(steps, pulses);
        for by in [0, 1, -1, 7, 63, 64, -65, i32::MAX, i32::MIN] {
            let (turned, later) = (pattern.rotated(by), by.rem_euclid(steps as i32) as usize);
            assert_eq!(turned.pulses(), pulses);
            assert!((0..steps).all(|step| turned.is_pulse(step + later) == pattern.is_pulse(step)));
        }
    }
}

#[test]
fn counts_out_of_range_fill_or_shorten_the_pattern() {
    assert_eq!(text(Pattern::new(4, 9)), "xxxx");
    assert_eq!(text(Pattern::new(0, 0)), ".");
    assert_eq!(Pattern::new(usize::MAX, usize::MAX).mask(), u64::MAX);
}
