//! Finds the audio and MIDI devices, and works out in what order to try them.

use cpal::traits::{DeviceTrait, HostTrait};
use jack::{AudioIn, ClientOptions, MidiIn, PortFlags, PortSpec};

use crate::choices::{Choices, Setting};

const JACK: &str = "JACK";
const NONE: &str = "None";

/// This platform's own audio system: its name, and the framework's word for it.
const NATIVE: (&str, &str) = if cfg!(target_os = "macos") {
    ("CoreAudio", "core-audio")
} else if cfg!(windows) {
    ("WASAPI", "wasapi")
} else {
    ("ALSA", "alsa")
};

const USUAL_BUFFER: &str = "256";

/// What one audio system offers. The first of each list is its default.
#[derive(Clone, Debug, Default)]
struct System {
    rate: u32,
    outputs: Vec<String>,
    inputs: Vec<String>,
    midi: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Hardware {
    /// There while a server is running.
    jack: Option<System>,
    native: System,
}

/// One way to start: the framework's arguments, and what to tell the user if it works.
pub struct Attempt {
    pub args: Vec<String>,
    pub status: String,
    pub problem: Option<String>,
}

impl Hardware {
    /// A sound card that JACK is using is left alone.
    pub fn survey(choices: &Choices) -> Self {
        let mut hardware = Self { jack: survey_jack(), native: System::default() };
        if hardware.jack_if_wanted(choices).is_none() {
            hardware.native = survey_native();
        }
        hardware
    }

    /// The options of a menu. The first is what happens when nothing is chosen.
    pub fn options(&self, setting: Setting, choices: &Choices) -> Vec<String> {
        let jack = self.jack_if_wanted(choices);
        let system = jack.unwrap_or(&self.native);
        let names = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect::<Vec<_>>();
        match setting {
            Setting::System => names(&["Automatic", JACK, NATIVE.0]),
            Setting::Output | Setting::Buffer if jack.is_some() => names(&["Set in JACK"]),
            Setting::Output => [names(&["Default"]), system.outputs.clone()].concat(),
            Setting::Input => [names(&["Default", NONE]), system.inputs.clone()].concat(),
            Setting::Midi => [names(&["The first one", NONE]), system.midi.clone()].concat(),
            Setting::Buffer => names(&["Automatic", "64", "128", "256", "512", "1024", "2048"]),
        }
    }

    /// From what was asked for down to no sound at all, so that the window always opens.
    pub fn attempts(&self, choices: &Choices) -> Vec<Attempt> {
        let mut attempts = Vec::new();
        let mut add = |flags: &[(&str, Option<&str>)], status: &str, problem: Option<&str>| {
            let args =
                flags.iter().filter_map(|&(flag, value)| Some(format!("--{flag}={}", value?)));
            attempts.push(Attempt {
                args: args.collect(),
                status: status.into(),
                problem: problem.map(str::to_owned),
            });
        };

        if let Some(jack) = self.jack_if_wanted(choices) {
            let rate = jack.rate.to_string();
            let first_pair =
                jack.inputs.iter().take(2).cloned().reduce(|left, right| format!("{left},{right}"));
            let flags = [
                ("backend", Some("jack")),
                ("sample-rate", Some(&*rate)),
                ("connect-jack-inputs", pick(choices, Setting::Input, first_pair.as_slice())),
                ("connect-jack-midi-input", pick(choices, Setting::Midi, &jack.midi)),
            ];
            add(&flags, &format!("JACK at {rate} Hz"), None);
        }

        let (native, (name, backend)) = (&self.native, NATIVE);
        let (rate, buffer) =
            (native.rate.to_string(), choices.get(Setting::Buffer).unwrap_or(USUAL_BUFFER));
        let flags = [
            ("backend", Some(backend)),
            ("sample-rate", Some(&*rate)),
            ("period-size", Some(buffer)),
            ("output-device", choices.get(Setting::Output)),
            ("midi-input", pick(choices, Setting::Midi, &native.midi)),
            ("input-device", pick(choices, Setting::Input, &native.inputs)),
            // The framework's own 150 ms is too late to play along with.
            ("input-latency", Some("0.02")),
        ];
        if !native.outputs.is_empty() {
            let status = format!("{name} at {rate} Hz, {buffer} frames");
            let no_jack = (choices.get(Setting::System) == Some(JACK))
                .then_some("JACK is not running, so Tactus is using the sound card directly.");
            add(&flags, &status, no_jack);
            add(
                &flags[..5],
                &status,
                Some("The audio input could not be opened. Choose another on the Settings page."),
            );
            add(
                &flags[..4],
                &status,
                Some("The MIDI input could not be opened. Choose another on the Settings page."),
            );
            let problem = "The chosen output or buffer size could not be opened, so Tactus is using the default.";
            add(&flags[..2], &format!("{name} at {rate} Hz"), Some(problem));
        }
        let silent = "No sound card was found, so Tactus is silent. Connect one, or start JACK, and open it again.";
        add(&[("backend", Some("dummy"))], "No sound card", Some(silent));
        attempts
    }

    fn jack_if_wanted(&self, choices: &Choices) -> Option<&System> {
        self.jack.as_ref().filter(|_| choices.get(Setting::System) != Some(NATIVE.0))
    }
}

/// The chosen device, or else the first.
fn pick<'a>(choices: &'a Choices, setting: Setting, found: &'a [String]) -> Option<&'a str> {
    choices.get(setting).or(found.first().map(String::as_str)).filter(|&name| name != NONE)
}

/// ALSA always lists its loop-back port first, and nobody plays that.
fn is_instrument(port: &str) -> bool {
    !port.contains("Midi Through") && !port.contains("Midi-Through")
}

fn survey_jack() -> Option<System> {
    jack::jack_sys::library().ok()?;
    // That no server is running is an answer, and not worth five lines of errors.
    jack::set_logger(jack::LoggerType::None);
    let (client, _) = jack::Client::new("tactus-survey", ClientOptions::NO_START_SERVER).ok()?;
    let ports = |kind: &str, flags| client.ports(None, Some(kind), flags);
    let mut midi = ports(MidiIn::default().jack_port_type(), PortFlags::IS_OUTPUT);
    midi.retain(|port| is_instrument(port));
    let inputs =
        ports(AudioIn::default().jack_port_type(), PortFlags::IS_OUTPUT | PortFlags::IS_PHYSICAL);
    Some(System { rate: client.sample_rate(), outputs: Vec::new(), inputs, midi })
}

fn survey_native() -> System {
    let host = cpal::default_host();
    let names = |default: Option<cpal::Device>, all: Vec<cpal::Device>| {
        let mut names: Vec<String> = Vec::new();
        for device in default.into_iter().chain(all) {
            let name = device.description().map(|description| description.name().to_owned());
            names.extend(name.ok().filter(|name| !names.contains(name)));
        }
        names
    };
    // ALSA has a default device even with no card. It is real only if it has a format.
    let rate = host
        .default_output_device()
        .and_then(|device| device.default_output_config().ok())
        .map(|config| config.sample_rate());
    let Some(rate) = rate else { return System::default() };

    let midi = midir::MidiInput::new("Tactus").ok();
    let ports = midi
        .iter()
        .flat_map(|midi| midi.ports().into_iter().filter_map(|port| midi.port_name(&port).ok()));
    System {
        rate,
        outputs: names(
            host.default_output_device(),
            host.output_devices().into_iter().flatten().collect(),
        ),
        inputs: names(
            host.default_input_device(),
            host.input_devices().into_iter().flatten().collect(),
        ),
        midi: ports.filter(|port| is_instrument(port)).collect(),
    }
}
