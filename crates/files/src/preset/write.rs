//! Writes presets. Only what differs from `init` is written, in text that reads back exactly.

use serde_json::Value;
use tactus_engine::{Design, Info, RackRoute, Route, Scene, Sound, style};
use tactus_params::choice::Choice;
use tactus_params::{LaneParam, ParamId, Scope, SlotIndex, SoundParam, Spec, StripIndex};

use super::format::{Document, Entries, RackRouteEntry, RouteEntry, TableEntry, TuningEntry};
use super::{FORMAT, Preset, imports};

/// The text of a preset file.
pub fn encode(preset: &Preset) -> String {
    let body = match preset {
        Preset::Sound(one) => sound(one),
        Preset::Scene(whole) => scene(whole, false),
        Preset::Project(project) => Document {
            controllers: project
                .controllers
                .iter()
                .map(|(n, param)| (n.to_string(), param.id().into()))
                .collect(),
            programs: project.programs.iter().map(sound).collect(),
            ..scene(&project.scene, true)
        },
    };
    let document = Document { format: Some(FORMAT), kind: Some(preset.kind().into()), ..body };
    serde_json::to_string_pretty(&document).expect("every key is a string") + "\n"
}

fn scene(scene: &Scene, setup: bool) -> Document {
    let saved = ParamId::all().filter(|param| setup || param.spec().scope != Scope::Setup);
    let part = |(own, take)| Document { take: imports::write_take(take), ..design(own) };
    let playing = scene.playing_slot();
    Document {
        params: params(saved.map(|param| (param.id(), param.spec(), scene.values[param]))),
        parts: scene.designs.iter().zip(&scene.takes).map(part).collect(),
        rack_routes: scene.rack_routes.iter().map(rack_route).collect(),
        drum_style: scene.drum_style.as_deref().map_or_else(Vec::new, style::lines),
        tuning: TuningEntry::new(&scene.tuning),
        slots: SlotIndex::ALL.into_iter().filter_map(|slot| waiting_slot(scene, slot)).collect(),
        playing_slot: (playing != scene.chosen_slot()).then(|| playing.number()),
        ..info(&scene.info)
    }
}

fn waiting_slot(scene: &Scene, slot: SlotIndex) -> Option<(String, Entries)> {
    let lanes = scene.slot(slot);
    let entries = params(LaneParam::all().map(|p| (p.playing().id(), p.spec(), lanes[p])));
    (slot != scene.playing_slot() && !entries.is_empty())
        .then(|| (slot.number().to_string(), entries))
}

fn sound(sound: &Sound) -> Document {
    let values = SoundParam::all().map(|param| (param.id(), param.spec(), sound.values[param]));
    Document { params: params(values), ..design(&sound.design) }
}

fn params<'a>(values: impl Iterator<Item = (&'a str, &'a Spec, f32)>) -> Entries {
    let changed = values.filter(|(_, spec, value)| *value != spec.init);
    changed.map(|(id, spec, value)| (id.to_owned(), spec.exact_text(value).into())).collect()
}

fn design(design: &Design) -> Document {
    let plain = Design::default();
    let strips = StripIndex::ALL.into_iter().zip(&design.partials);
    let partials = strips.filter(|(strip, levels)| **levels != plain.partials[strip.index()]);
    let partials = partials.map(|(strip, levels)| {
        let used = levels.iter().rposition(|&level| level != 0.0).map_or(0, |last| last + 1);
        let levels = levels[..used].iter().map(|&level| Spec::bipolar(0.0).clamp(level));
        (format!("osc{}", strip.number()), levels.collect())
    });
    let tables = (1..).zip(&design.tables);
    let tables =
        tables.filter_map(|(n, table)| Some((format!("osc{n}"), TableEntry::new(table.as_ref()?))));
    let named = design.macro_names != plain.macro_names;
    Document {
        macros: if named { design.macro_names.to_vec() } else { Vec::new() },
        routes: design.routes.iter().map(route).collect(),
        partials: partials.collect(),
        tables: tables.collect(),
        ..info(&design.info)
    }
}

fn share(value: f32) -> Value {
    Spec::bipolar(0.0).exact_text(value).into()
}

fn rack_route(route: &RackRoute) -> RackRouteEntry {
    RackRouteEntry {
        part: Some(route.part.number()),
        source: route.source.name().into(),
        destination: route.destination.id().into(),
        amount: share(route.amount),
        unknown: Entries::new(),
    }
}

fn route(route: &Route) -> RouteEntry {
    RouteEntry {
        source: route.source.name().into(),
        via: route.via.map(|via| via.name().into()),
        destination: route.destination.id().into(),
        amount: share(route.amount),
        curve: (route.curve != 0.0).then(|| share(route.curve)),
        unknown: Entries::new(),
    }
}

fn info(info: &Info) -> Document {
    let Info { name, category, description } = info.clone();
    Document { name, category, description, ..Document::default() }
}
