//! Reads presets. Missing keys take their `init` values; values out of range and unknown keys are
//! reported and do no harm; anything else that is wrong refuses the whole file.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::mem::take;

use serde_json::Value;
use tactus_engine::{
    Design, Info, MAX_PROGRAMS, MAX_ROUTES, PARTIALS, Project, RackRoute, Route, Scene, Sound,
    style,
};
use tactus_params::choice::{Choice, Source};
use tactus_params::{
    LaneValues, MacroIndex, ParamId, PartIndex, Scope, SlotIndex, SoundParam, Spec, StripIndex,
    UnknownName, ValueError,
};

use super::format::{Document, Entries, Header, RackRouteEntry, RouteEntry};
use super::{FORMAT, Preset, imports};

/// A preset, and what was passed over or corrected in it.
#[derive(Clone, Debug, PartialEq)]
pub struct Loaded {
    /// The preset.
    pub preset: Preset,
    /// One line each.
    pub warnings: Vec<String>,
}

/// Why bytes are no usable preset.
#[derive(Debug, thiserror::Error)]
pub enum PresetError {
    /// They are not JSON, or not of the right shape.
    #[error("damaged preset: {0}")]
    Json(#[from] serde_json::Error),
    /// They are JSON of some other kind.
    #[error("not a Tactus preset: it has no \"format\" and \"kind\"")]
    Foreign,
    /// A later release wrote them.
    #[error("saved by a newer Tactus in format {0}; this one reads up to format {FORMAT}")]
    Newer(u64),
    /// One entry makes no sense.
    #[error("damaged preset: {key}: {cause}")]
    Entry {
        /// Where it is.
        key: String,
        /// What is wrong with it.
        cause: String,
    },
}

fn wrong(key: impl Display, cause: impl Display) -> PresetError {
    PresetError::Entry { key: key.to_string(), cause: cause.to_string() }
}

fn at_most<T>(key: &str, list: Vec<T>, limit: usize) -> Result<Vec<T>, PresetError> {
    match list.len() {
        count if count > limit => Err(wrong(key, format!("{count} entries; the limit is {limit}"))),
        _ => Ok(list),
    }
}

/// Reads a preset from its bytes, in any encoding that a text editor saves.
pub fn parse(bytes: &[u8]) -> Result<Loaded, PresetError> {
    let text = crate::text::decode(bytes);
    let kind = match serde_json::from_str(&text)? {
        Header { format: Some(format), .. } if format > FORMAT => {
            return Err(PresetError::Newer(format));
        }
        Header { format: Some(1..), kind: Some(kind) } => kind,
        _ => return Err(PresetError::Foreign),
    };
    let mut document = Document { format: None, kind: None, ..serde_json::from_str(&text)? };
    let mut reader = Reader::default();
    let preset = match kind.as_str() {
        "sound" => Preset::Sound(reader.sound(&mut document)?.into()),
        "scene" => Preset::Scene(reader.scene(&mut document, false)?.into()),
        "project" => Preset::Project(reader.project(&mut document)?.into()),
        kind => return Err(wrong("kind", UnknownName::new("kind", kind, ["sound", "scene"]))),
    };
    reader.leftovers(&document)?;
    Ok(Loaded { preset, warnings: reader.warnings })
}

#[derive(Default)]
struct Reader {
    warnings: Vec<String>,
}

impl Reader {
    /// Past this many warnings the file is not the preset that it claims to be.
    const MAX_WARNINGS: usize = 1000;

    fn project(&mut self, document: &mut Document) -> Result<Project, PresetError> {
        let mut programs = Vec::new();
        for mut program in at_most("programs", take(&mut document.programs), MAX_PROGRAMS)? {
            programs.push(self.sound(&mut program)?);
            self.leftovers(&program)?;
        }
        let mut controllers = BTreeMap::new();
        for (number, id) in take(&mut document.controllers) {
            match (number.parse(), ParamId::find(&id)) {
                (Ok(number @ 0..128), Ok(param)) => _ = controllers.insert(number, param),
                (_, Err(unknown)) => self.warn(unknown)?,
                _ => self.warn(format!("unknown controller {number:?}"))?,
            }
        }
        Ok(Project { scene: self.scene(document, true)?, programs, controllers })
    }

    fn scene(&mut self, document: &mut Document, setup: bool) -> Result<Scene, PresetError> {
        let mut scene = Scene { info: info(document), ..Scene::default() };
        for (id, value) in take(&mut document.params) {
            match ParamId::find(&id) {
                Ok(param) if param.spec().scope == Scope::Setup && !setup => {
                    self.warn(format!("{id} is set-up, which no preset changes"))?;
                }
                Ok(param) => scene.values.set(param, self.value(&id, param.spec(), &value)?),
                Err(unknown) => self.warn(unknown)?,
            }
        }
        self.slots(document, &mut scene)?;
        let parts = at_most("parts", take(&mut document.parts), PartIndex::COUNT)?;
        for (index, mut part) in PartIndex::ALL.into_iter().zip(parts) {
            scene.designs[index.index()] = self.design(&mut part)?;
            scene.takes[index.index()] = imports::read_take(&take(&mut part.take))
                .map_err(|cause| wrong(format!("part {}", index.number()), cause))?;
            self.leftovers(&part)?;
        }
        let routes = at_most("rack_routes", take(&mut document.rack_routes), MAX_ROUTES)?;
        for (n, entry) in (1..).zip(routes) {
            scene.rack_routes.push(self.rack_route(&format!("rack route {n}"), &entry)?);
        }
        if let lines @ [_, ..] = &take(&mut document.drum_style)[..] {
            let style = style::parse(lines.iter().map(String::as_str));
            scene.drum_style = Some(style.map_err(|cause| wrong("drum_style", cause))?.into());
        }
        if let Some(entry) = document.tuning.take() {
            self.unknown_keys(&entry.unknown)?;
            scene.tuning = entry.tuning().ok_or_else(|| wrong("tuning", "expected 128 pitches"))?;
        }
        Ok(scene)
    }

    /// Files the lanes that `scene` has under the playing slot, and reads the other slots.
    fn slots(&mut self, document: &mut Document, scene: &mut Scene) -> Result<(), PresetError> {
        let numbered = |number: usize| SlotIndex::ALL.get(number.checked_sub(1)?).copied();
        let playing = match document.playing_slot.take() {
            Some(n) => numbered(n).ok_or_else(|| wrong("playing_slot", "expected 1 to 8"))?,
            None => scene.chosen_slot(),
        };
        let lanes = scene.slot(scene.playing_slot());
        scene.set_slot(scene.playing_slot(), &LaneValues::default());
        scene.play_slot(playing);
        scene.set_slot(playing, &lanes);

        for (number, entries) in take(&mut document.slots) {
            let Some(slot) = number.parse().ok().and_then(numbered) else {
                self.warn(format!("unknown slot {number:?}"))?;
                continue;
            };
            let mut lanes = scene.slot(slot);
            for (id, value) in entries {
                match ParamId::find(&id).map(ParamId::in_slot) {
                    Ok(Some(param)) => lanes.set(param, self.value(&id, param.spec(), &value)?),
                    Ok(None) => self.warn(format!("{id} is no part of a pattern slot"))?,
                    Err(unknown) => self.warn(unknown)?,
                }
            }
            scene.set_slot(slot, &lanes);
        }
        Ok(())
    }

    fn sound(&mut self, document: &mut Document) -> Result<Sound, PresetError> {
        let mut sound = Sound { design: self.design(document)?, ..Sound::default() };
        for (id, value) in take(&mut document.params) {
            match SoundParam::find(&id) {
                Ok(param) => sound.values.set(param, self.value(&id, param.spec(), &value)?),
                Err(unknown) => self.warn(unknown)?,
            }
        }
        Ok(sound)
    }

    fn design(&mut self, document: &mut Document) -> Result<Design, PresetError> {
        let mut design = Design { info: info(document), ..Design::default() };
        let names = at_most("macros", take(&mut document.macros), MacroIndex::COUNT)?;
        design.macro_names.iter_mut().zip(names).for_each(|(slot, name)| *slot = name);
        for (n, entry) in (1..).zip(at_most("routes", take(&mut document.routes), MAX_ROUTES)?) {
            design.routes.push(self.route(&format!("route {n}"), &entry)?);
        }
        for (strip, partials) in StripIndex::ALL.into_iter().zip(&mut design.partials) {
            if let Some(levels) = document.partials.remove(&format!("osc{}", strip.number())) {
                let levels = at_most("partials", levels, PARTIALS)?;
                *partials =
                    std::array::from_fn(|n| levels.get(n).map_or(0.0, |x| x.clamp(-1.0, 1.0)));
            }
        }
        for (strip, table) in StripIndex::ALL.into_iter().zip(&mut design.tables) {
            if let Some(entry) = document.tables.remove(&format!("osc{}", strip.number())) {
                self.unknown_keys(&entry.unknown)?;
                *table =
                    Some(entry.table().ok_or_else(|| wrong("tables", "the wavetable is damaged"))?);
            }
        }
        Ok(design)
    }

    fn route(&mut self, key: &str, entry: &RouteEntry) -> Result<Route, PresetError> {
        self.unknown_keys(&entry.unknown)?;
        let destination =
            SoundParam::find(&entry.destination).map_err(|cause| wrong(key, cause))?;
        if !destination.spec().is_modulatable() {
            return Err(wrong(
                key,
                format!("{} moves in steps, so it takes no route", destination.id()),
            ));
        }
        let mut share = |value| self.value(key, &Spec::bipolar(0.0), value);
        Ok(Route {
            source: source(key, &entry.source)?,
            via: entry.via.as_deref().map(|via| source(key, via)).transpose()?,
            destination,
            amount: share(&entry.amount)?,
            curve: entry.curve.as_ref().map_or(Ok(0.0), share)?,
        })
    }

    fn rack_route(&mut self, key: &str, entry: &RackRouteEntry) -> Result<RackRoute, PresetError> {
        self.unknown_keys(&entry.unknown)?;
        let destination = ParamId::find(&entry.destination).map_err(|cause| wrong(key, cause))?;
        if !destination.takes_rack_routes() {
            return Err(wrong(key, format!("{} is not one of the rack's knobs", destination.id())));
        }
        let part = PartIndex::ALL.into_iter().find(|part| part.number() == entry.part.unwrap_or(1));
        Ok(RackRoute {
            part: part.ok_or_else(|| wrong(key, "expected a part from 1 to 4"))?,
            source: source(key, &entry.source)?,
            destination,
            amount: self.value(key, &Spec::bipolar(0.0), &entry.amount)?,
        })
    }

    fn value(&mut self, key: &str, spec: &Spec, value: &Value) -> Result<f32, PresetError> {
        let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        match spec.parse(&text) {
            Ok(value) => Ok(value),
            Err(ValueError::OutOfRange { nearest, .. }) => {
                self.warn(format!("{key}: {value} is out of range; using {}", spec.text(nearest)))?;
                Ok(nearest)
            }
            Err(cause) => Err(wrong(key, cause)),
        }
    }

    /// Reports whatever has not been taken out of `document`.
    fn leftovers(&mut self, document: &Document) -> Result<(), PresetError> {
        match serde_json::to_value(document)? {
            Value::Object(entries) => self.unknown_keys(&entries),
            _ => Ok(()),
        }
    }

    fn unknown_keys(&mut self, entries: &Entries) -> Result<(), PresetError> {
        entries.keys().try_for_each(|key| self.warn(format!("unknown key {key:?}")))
    }

    fn warn(&mut self, warning: impl Display) -> Result<(), PresetError> {
        if self.warnings.len() == Self::MAX_WARNINGS {
            return Err(wrong("too many unusable entries", warning));
        }
        self.warnings.push(warning.to_string());
        Ok(())
    }
}

fn source(key: &str, name: &str) -> Result<Source, PresetError> {
    let unknown = || UnknownName::new("source", name, Source::NAMES.iter().copied());
    Source::from_name(name).ok_or_else(|| wrong(key, unknown()))
}

fn info(document: &mut Document) -> Info {
    Info {
        name: take(&mut document.name),
        category: take(&mut document.category),
        description: take(&mut document.description),
    }
}
