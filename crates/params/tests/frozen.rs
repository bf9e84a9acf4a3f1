//! Released parameters never change. `frozen.txt` has each declaration, and then the IDs that share it.

use std::collections::HashSet;

use tactus_params::{ParamId, Range, Spec};

/// All that a preset or a host's automation depends on. A choice can grow at its end.
fn declaration(spec: &Spec) -> String {
    let Spec { range, min, max, init, unit, scope, .. } = spec;
    match range {
        Range::Choice { names, slots } => {
            format!("{scope:?} {init} of {slots}: {},", names.join(","))
        }
        _ => format!("{scope:?} {init} {unit:?} from {min} to {max}, {range:?}"),
    }
}

#[test]
fn every_parameter_is_frozen_as_it_was_released() {
    let mut unfrozen: HashSet<_> = ParamId::all().map(ParamId::id).collect();
    for line in include_str!("frozen.txt").lines() {
        let (frozen, ids) = line.split_once(" | ").unwrap();
        for id in ids.split(' ') {
            assert!(unfrozen.remove(id), "{id} is gone");
            let now = declaration(ParamId::find(id).unwrap().spec());
            assert!(now.starts_with(frozen), "{id} was {frozen}, and is {now}");
        }
    }
    let new = ParamId::all().filter(|param| unfrozen.contains(param.id()));
    let lines: Vec<_> = new.map(|it| format!("{} | {}", declaration(it.spec()), it.id())).collect();
    assert!(lines.is_empty(), "add to frozen.txt:\n{}", lines.join("\n"));
}
