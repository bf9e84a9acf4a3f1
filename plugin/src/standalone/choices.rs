//! The devices that the user has chosen, and the menus for choosing them.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use tactus_files::library;
use tactus_gui::{DeviceMenu, Devices};

use crate::hardware::Hardware;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Setting {
    System,
    Output,
    Input,
    Midi,
    Buffer,
}

const MENUS: [(Setting, &str); 5] = [
    (Setting::System, "Audio system"),
    (Setting::Output, "Output device"),
    (Setting::Input, "Input device"),
    (Setting::Midi, "MIDI input"),
    (Setting::Buffer, "Buffer size"),
];

/// The option that is chosen for each setting. One that is left out is automatic.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Choices(BTreeMap<Setting, String>);

impl Choices {
    fn path() -> PathBuf {
        library::user_folder().join("devices.json")
    }

    /// Choices that cannot be read are simply made again.
    pub fn load() -> Self {
        let text = library::read(&Self::path()).unwrap_or_default();
        serde_json::from_str(&text).unwrap_or_default()
    }

    pub fn get(&self, setting: Setting) -> Option<&str> {
        self.0.get(&setting).map(String::as_str)
    }
}

/// What the Settings page shows.
#[derive(Clone)]
pub struct Panel {
    pub hardware: Hardware,
    pub choices: Choices,
    pub status: String,
    pub problem: Option<String>,
}

impl Devices for Panel {
    fn status(&self) -> String {
        self.status.clone()
    }

    fn problem(&self) -> Option<String> {
        self.problem.clone()
    }

    fn menus(&self) -> Vec<DeviceMenu> {
        let menu = |(setting, label)| {
            let mut options = self.hardware.options(setting, &self.choices);
            let chosen = self.choices.get(setting);
            // A device that is unplugged today stays chosen.
            options.extend(
                chosen
                    .filter(|chosen| options.iter().all(|option| option != chosen))
                    .map(str::to_owned),
            );
            let chosen =
                options.iter().position(|option| Some(option.as_str()) == chosen).unwrap_or(0);
            DeviceMenu { label, options, chosen }
        };
        MENUS.map(menu).into()
    }

    fn choose(&mut self, menu: usize, option: usize) -> Result<(), String> {
        let (setting, name) =
            (MENUS[menu].0, self.menus().swap_remove(menu).options.swap_remove(option));
        // Each system has its own names for devices.
        self.choices.0.retain(|&other, _| other != setting && setting != Setting::System);
        self.choices.0.extend((option > 0).then_some((setting, name)));
        let text =
            serde_json::to_string_pretty(&self.choices).map_err(|error| error.to_string())?;
        library::write(&Choices::path(), &text).map_err(|error| error.to_string())
    }
}
