//! A small CLAP host that loads the built plugin from disk.

use std::collections::HashMap;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::ffi::CString;
use std::path::PathBuf;

use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::state::PluginState;
use clack_host::events::event_types::{MidiEvent, ParamValueEvent, TransportEvent, TransportFlags};
use clack_host::events::{EventFlags, EventHeader};
use clack_host::prelude::*;
use clack_host::utils::{BeatTime, SecondsTime};

use crate::{Audio, hex};

/// The plugin library that Cargo built along with the running program.
pub fn library_path() -> PathBuf {
    let name = format!("{DLL_PREFIX}tactus_plugin{DLL_SUFFIX}");
    let program = std::env::current_exe().unwrap();
    let mut places =
        [program.with_file_name(&name), program.with_file_name("deps").join(&name)].into_iter();
    places.find(|path| path.exists()).expect("the plugin is built as a dependency")
}

/// What the plugin says about a parameter.
#[derive(Clone, Debug)]
pub struct HostParam {
    /// Its CLAP ID.
    pub id: ClapId,
    /// Its group.
    pub module: String,
    /// Its default, in the plugin's own units.
    pub default: f64,
    /// Whether the host may automate it.
    pub automatable: bool,
}

/// The host's side of a window. The framework will not open an editor without one.
pub struct Desktop;

impl HostHandlers for Desktop {
    type Shared<'a> = Self;
    type MainThread<'a> = ();
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Self) {
        builder.register::<HostGui>();
    }
}

impl SharedHandler<'_> for Desktop {
    fn request_restart(&self) {}
    fn request_process(&self) {}
    fn request_callback(&self) {}
}

impl HostGuiImpl for Desktop {
    fn resize_hints_changed(&self) {}
    fn closed(&self, _: bool) {}

    fn request_resize(&self, _: GuiSize) -> Result<(), HostError> {
        Ok(())
    }

    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }
}

/// One instance of the plugin, activated at 48 kHz with all of its outputs.
pub struct Host {
    // Dropped first: an instance cannot go while it is processing.
    processor: Option<StartedPluginAudioProcessor<Desktop>>,
    /// The instance.
    pub instance: PluginInstance<Desktop>,
    /// The events for the next block.
    pub events: EventBuffer,
    /// The events that the last block sent.
    pub sent: EventBuffer,
    /// The transport for the next block.
    pub transport: Option<TransportEvent>,
    /// Each input port, repeated for as long as a block needs.
    pub inputs: Vec<Vec<f32>>,
    /// How many output ports it passes.
    pub outputs: usize,
}

impl Default for Host {
    /// The instrument.
    fn default() -> Self {
        Self::new(0, 1, 6)
    }
}

impl Host {
    /// Tactus FX.
    pub fn effect() -> Self {
        Self::new(1, 2, 1)
    }

    fn new(index: usize, inputs: usize, outputs: usize) -> Self {
        // SAFETY: The library is this project's own plugin.
        #[expect(unsafe_code)]
        let entry = unsafe { PluginEntry::load(library_path()) }.unwrap();
        let plugin = entry.get_plugin_factory().unwrap().plugin_descriptors().nth(index).unwrap();
        let info = HostInfo::new("Tactus tests", "Tactus", "", "1").unwrap();
        let mut instance =
            PluginInstance::new(|_| Desktop, |_| (), &entry, plugin.id().unwrap(), &info).unwrap();
        let config = PluginAudioConfiguration {
            sample_rate: 48_000.0,
            min_frames_count: 1,
            max_frames_count: 16_384,
        };
        let processor = instance.activate(|_, _| (), config).unwrap().start_processing().unwrap();
        let (events, sent) = (EventBuffer::new(), EventBuffer::new());
        Self {
            processor: Some(processor),
            instance,
            events,
            sent,
            transport: None,
            inputs: vec![vec![0.0]; inputs],
            outputs,
        }
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        if let Some(processor) = self.processor.take() {
            self.instance.deactivate(processor.stop_processing());
        }
    }
}

impl Host {
    /// Every parameter, by name.
    pub fn params(&mut self) -> HashMap<String, HostParam> {
        let plugin = self.instance.plugin_handle();
        let params: PluginParams = plugin.get_extension().unwrap();
        let describe = |index| {
            let mut buffer = ParamInfoBuffer::new();
            let info = params.get_info(&plugin, index, &mut buffer).unwrap();
            let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
            let automatable = info.flags.contains(ParamInfoFlags::IS_AUTOMATABLE);
            let (id, module, default) = (info.id, text(info.module), info.default_value);
            (text(info.name), HostParam { id, module, default, automatable })
        };
        (0..params.count(&plugin)).map(describe).collect()
    }

    /// The CLAP ID of a parameter.
    pub fn clap_id(&mut self, id: &str) -> ClapId {
        self.params()[crate::param(id).name()].id
    }

    /// Automates a parameter at `frame` of the next block.
    pub fn set(&mut self, frame: u32, id: &str, text: &str) -> &mut Self {
        let id = self.clap_id(id);
        let plugin = self.instance.plugin_handle();
        let params: PluginParams = plugin.get_extension().unwrap();
        let value = params.text_to_value(&plugin, id, &CString::new(text).unwrap()).expect(text);
        self.events.push(&ParamValueEvent::new(frame, id, Pckn::match_all(), value));
        self
    }

    /// A parameter's value as the host would show it.
    pub fn shown(&mut self, id: &str) -> String {
        let id = self.clap_id(id);
        let plugin = self.instance.plugin_handle();
        let params: PluginParams = plugin.get_extension().unwrap();
        let (value, mut buffer) = (params.get_value(&plugin, id).unwrap(), [0; 64]);
        String::from_utf8_lossy(params.value_to_text(&plugin, id, value, &mut buffer).unwrap())
            .into()
    }

    /// Sends [`hex`] messages at `frame` of the next block.
    pub fn midi(&mut self, frame: u32, text: &str) -> &mut Self {
        hex(text).into_iter().for_each(|bytes| self.events.push(&MidiEvent::new(frame, 0, bytes)));
        self
    }

    /// Runs the transport from `beats`: 3/4 at 120 BPM, in a loop of two bars.
    pub fn play_from(&mut self, beats: f64) {
        let zero = SecondsTime::from_int(0);
        self.transport = Some(TransportEvent {
            header: EventHeader::new_core(0, EventFlags::empty()),
            flags: TransportFlags::HAS_TEMPO
                | TransportFlags::HAS_BEATS_TIMELINE
                | TransportFlags::HAS_TIME_SIGNATURE
                | TransportFlags::IS_LOOP_ACTIVE
                | TransportFlags::IS_PLAYING,
            song_pos_beats: BeatTime::from_float(beats),
            song_pos_seconds: zero,
            tempo: 120.0,
            tempo_inc: 0.0,
            loop_start_beats: BeatTime::from_int(0),
            loop_end_beats: BeatTime::from_int(6),
            loop_start_seconds: zero,
            loop_end_seconds: zero,
            bar_start: BeatTime::from_float((beats / 3.0).floor() * 3.0),
            bar_number: (beats / 3.0) as i32,
            time_signature_numerator: 3,
            time_signature_denominator: 4,
        });
    }

    /// The plugin's state.
    pub fn save(&mut self) -> Vec<u8> {
        let (plugin, mut bytes) = (self.instance.plugin_handle(), Vec::new());
        plugin.get_extension::<PluginState>().unwrap().save(&plugin, &mut bytes).unwrap();
        bytes
    }

    /// Gives the plugin a state, and returns whether the framework took it.
    pub fn load(&mut self, mut bytes: &[u8]) -> bool {
        let plugin = self.instance.plugin_handle();
        plugin.get_extension::<PluginState>().unwrap().load(&plugin, &mut bytes).is_ok()
    }

    /// Renders one block, and returns the main output.
    pub fn play(&mut self, frames: usize) -> Audio {
        self.play_all(frames).swap_remove(0)
    }

    /// Renders one block, and returns every output.
    pub fn play_all(&mut self, frames: usize) -> Vec<Audio> {
        let repeat =
            |port: &Vec<f32>| port.iter().copied().cycle().take(frames).collect::<Vec<_>>();
        let mut inputs: Vec<_> =
            self.inputs.iter().map(|port| [repeat(port), repeat(port)]).collect();
        // The plugin must overwrite whatever a host leaves in its buffers.
        let mut outputs = vec![[vec![f32::NAN; frames], vec![f32::NAN; frames]]; self.outputs];
        let (mut ins, mut outs) =
            (AudioPorts::with_capacity(4, 2), AudioPorts::with_capacity(12, 6));
        let ins = ins.with_input_buffers(inputs.iter_mut().map(|sides| AudioPortBuffer {
            latency: 0,
            channels: AudioPortBufferType::f32_input_only(
                sides.iter_mut().map(InputChannel::variable),
            ),
        }));
        let mut outs = outs.with_output_buffers(outputs.iter_mut().map(|sides| AudioPortBuffer {
            latency: 0,
            channels: AudioPortBufferType::f32_output_only(sides.iter_mut().map(Vec::as_mut_slice)),
        }));

        self.sent.clear();
        let (events, mut sent) = (self.events.as_input(), self.sent.as_output());
        let processor = self.processor.as_mut().unwrap();
        processor
            .process(&ins, &mut outs, &events, &mut sent, None, self.transport.as_ref())
            .unwrap();
        self.events.clear();
        outputs.into_iter().map(|[left, right]| Audio { left, right, rate: 48_000.0 }).collect()
    }
}
