//! The state that a host saves.
//!
//! The framework stores its own parameter values, and beside them one field of ours: the whole
//! project in the preset format. That field is the truth.

use std::collections::BTreeMap;

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{PluginState, nice_error};
use tactus_engine::Project;
use tactus_files::preset::{self, Preset, PresetError};
use tactus_params::ParamId;

const FIELD: &str = "project";

pub fn write(project: Project) -> BTreeMap<String, String> {
    [(FIELD.to_owned(), preset::encode(&Preset::Project(project.into())))].into()
}

pub fn read(fields: &BTreeMap<String, String>) -> Result<Project, PresetError> {
    let text = fields.get(FIELD).ok_or(PresetError::Foreign)?;
    Ok(preset::parse(text.as_bytes())?.preset.to_project())
}

/// Makes the framework's values agree with the project, which fills in those that are missing and
/// corrects those out of range. A damaged state is left with none, so it changes nothing.
pub fn filter(state: &mut PluginState) {
    let saved = std::mem::take(&mut state.params);
    let project = match read(&state.fields) {
        Ok(project) => project,
        Err(cause) => return nice_error!("The saved state was not loaded: {cause}"),
    };
    for id in ParamId::all() {
        let (spec, value) = (id.spec(), project.scene.values[id]);
        // Several positions can stand for one value, and the host expects its own back.
        let position = match (saved.get(id.id()), spec.steps()) {
            (Some(&ParamValue::F32(travel @ 0.0..=1.0)), None)
                if spec.value_at(travel) == value =>
            {
                ParamValue::F32(travel)
            }
            (Some(&ParamValue::I32(step)), Some(steps))
                if (0.0..=steps as f32).contains(&(step as f32 - spec.min))
                    && spec.clamp(step as f32) == value =>
            {
                ParamValue::I32(step)
            }
            (_, None) => ParamValue::F32(spec.travel(value)),
            (_, Some(_)) => ParamValue::I32(value as i32),
        };
        state.params.insert(id.id().to_owned(), position);
    }
}
