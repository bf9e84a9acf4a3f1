//! Tactus as a CLAP and VST3 plugin. This is the only crate that knows the plugin framework.

mod events;
mod params;
mod state;

use std::num::NonZeroU32;
use std::sync::Arc;

use nice_plug::prelude::*;
use tactus_engine::{Buffers, Engine, OWN_OUTPUTS};
use tactus_files::factory;
use tactus_params::{MacroIndex, PartIndex, SoundParam};

use self::params::HostParams;

const STEREO: NonZeroU32 = new_nonzero_u32(2);

const MAIN_OUTPUT_ONLY: AudioIOLayout = AudioIOLayout {
    main_output_channels: Some(STEREO),
    aux_input_ports: &[STEREO],
    names: PortNames {
        layout: Some("Stereo"),
        aux_inputs: &["Side chain"],
        ..PortNames::const_default()
    },
    ..AudioIOLayout::const_default()
};

const SEPARATE_OUTPUTS: AudioIOLayout = AudioIOLayout {
    aux_output_ports: &[STEREO; OWN_OUTPUTS],
    names: PortNames {
        layout: Some("Separate outputs"),
        aux_outputs: &["Part 1", "Part 2", "Part 3", "Part 4", "Kit"],
        ..MAIN_OUTPUT_ONLY.names
    },
    ..MAIN_OUTPUT_ONLY
};

/// The instrument.
pub struct Tactus {
    /// Used by the audio thread, and by the main thread while that is stopped.
    engine: Engine,
    /// Used by every thread.
    params: Arc<HostParams>,
}

impl Default for Tactus {
    fn default() -> Self {
        let engine = Engine::new(&factory::first_project());
        Self { params: Arc::new(HostParams::new(engine.remote())), engine }
    }
}

impl Plugin for Tactus {
    const NAME: &'static str = "Tactus";
    const VENDOR: &'static str = "Tactus";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");

    // A VST3 host cannot ask for more buses than the first layout has.
    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = &[SEPARATE_OUTPUTS, MAIN_OUTPUT_ONLY];
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const MIDI_OUTPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;

    // The framework allocates past this. Fifteen fingers fill a fifth of it in a 4,096-frame block.
    const INPUT_EVENT_CAPACITY: usize = 16_384;

    type Editor = ();
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.params.clone()
    }

    fn filter_state(state: &mut PluginState) {
        state::filter(state);
    }

    fn activate(
        &mut self,
        _layout: &AudioIOLayout,
        config: &BufferConfig,
        _context: &mut impl ActivateContext<Self>,
    ) -> bool {
        self.engine.prepare(config.sample_rate);
        true
    }

    fn reset(&mut self) {
        self.engine.reset();
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let Some(main) = stereo(buffer) else { return ProcessStatus::Normal };
        let input = aux.inputs.first_mut().and_then(stereo).map(|input| input.map(|side| &*side));
        let mut outputs = aux.outputs.iter_mut();
        let own = std::array::from_fn(|_| outputs.next().and_then(stereo));

        let host = context.transport();
        let beats = host.pos_beats().filter(|_| host.playing);
        let transport = tactus_engine::Transport { tempo_bpm: host.tempo, beats };

        let api = context.plugin_api();
        let incoming = std::iter::from_fn(|| context.next_event());
        let incoming = &mut incoming.filter_map(|event| events::from_host(event, api));
        let outgoing = self.engine.process(Buffers { input, main, own }, &transport, incoming);
        for event in outgoing.iter().filter_map(|output| events::to_host(output, api)) {
            // A host with no room, or no wish for events, has nowhere else to put them.
            let _ = context.try_send_event(event);
        }

        // Shared LFOs run through silence, and a quiet voice may swell again without any event.
        ProcessStatus::KeepAlive
    }
}

fn stereo<'a>(buffer: &'a mut Buffer) -> Option<[&'a mut [f32]; 2]> {
    match buffer.as_slice() {
        [left, right] => Some([left, right]),
        _ => None,
    }
}

impl ClapPlugin for Tactus {
    const CLAP_ID: &'static str = "audio.tactus.instrument";
    const CLAP_DESCRIPTION: Option<&'static str> = Some("A polyphonic MPE synthesiser");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] =
        &[ClapFeature::Instrument, ClapFeature::Synthesizer, ClapFeature::Stereo];

    // This is what turns on the voice-info extension, by which a host knows that notes may overlap.
    const CLAP_POLY_MODULATION_CONFIG: Option<PolyModulationConfig> =
        Some(PolyModulationConfig { max_voice_capacity: 256, supports_overlapping_voices: true });

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        context.add_section("Macros", |section| {
            for part in PartIndex::ALL {
                section.add_page(format!("Part {}", part.number()), |page| {
                    let knobs = MacroIndex::ALL.map(|knob| SoundParam::macro_knob(knob).of(part));
                    knobs
                        .into_iter()
                        .filter_map(|knob| self.params.continuous(knob))
                        .for_each(|knob| page.add_param(knob));
                });
            }
        });
    }
}

impl Vst3Plugin for Tactus {
    const VST3_CLASS_ID: [u8; 16] = *b"TactusInstrument";
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] =
        &[Vst3SubCategory::Instrument, Vst3SubCategory::Synth, Vst3SubCategory::Stereo];
}

nice_export_clap!(Tactus);
nice_export_vst3!(Tactus);
