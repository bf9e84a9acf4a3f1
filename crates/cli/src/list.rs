//! `tactus params` and `tactus presets`.

use std::io::{self, Write};

use anyhow::{Context, Result};
use serde_json::{Value, json};
use tactus_files::factory;
use tactus_params::{ParamId, Range, Scope};

pub fn params(as_json: bool) -> Result<()> {
    let values = factory::first_project().scene.values;
    if !as_json {
        let row = |param: ParamId| {
            let spec = param.spec();
            format!("{:<32} {:<10} {}\n", param.id(), spec.text(values[param]), spec.expected())
        };
        let heading = format!("{:<32} {:<10} RANGE\n", "ID", "DEFAULT");
        return print(&(heading + &ParamId::all().map(row).collect::<String>()));
    }

    let entry = |param: ParamId| {
        let spec = param.spec();
        let (kind, choices) = match spec.range {
            Range::Continuous(_) => ("continuous", None),
            Range::Whole => ("whole", None),
            Range::Toggle => ("toggle", None),
            Range::Choice { names, .. } => ("choice", Some(names)),
        };
        json!({
            "id": param.id(),
            "name": param.name(),
            "group": param.group(),
            "help": spec.help,
            "type": kind,
            "choices": choices,
            "unit": spec.unit.symbol(),
            "min": spec.text(spec.min),
            "max": spec.text(spec.max),
            "init": spec.exact_text(spec.init),
            "default": spec.exact_text(values[param]),
            "scope": match spec.scope {
                Scope::Sound => "sound",
                Scope::Scene => "scene",
                Scope::Setup => "setup",
            },
            "modulatable": spec.is_modulatable(),
        })
    };
    print(&format!("{:#}\n", ParamId::all().map(entry).collect::<Value>()))
}

pub fn presets(as_json: bool) -> Result<()> {
    let presets = factory::presets().iter().map(|preset| (preset.kind(), preset.info()));
    if as_json {
        let entries = presets.map(|(kind, info)| {
            json!({ "name": info.name, "kind": kind, "category": info.category, "description": info.description })
        });
        print(&format!("{:#}\n", entries.collect::<Value>()))
    } else {
        let rows = presets.map(|(kind, info)| {
            format!("{:<16} {kind:<6} {:<8} {}\n", info.name, info.category, info.description)
        });
        print(&rows.collect::<String>())
    }
}

/// Writes to standard output. A reader that stops early, as `head` does, is no failure.
pub fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.context("standard output"),
    }
}
