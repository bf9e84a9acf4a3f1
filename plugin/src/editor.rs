//! Joins the editor's window and gestures to the framework.

use std::error::Error;
use std::sync::Arc;

use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{
    Editor, EditorHandle, HostCallbacks, HostMainThreadCaller, HostMethods, Modifiers,
    ParentWindowHandle, ResizeHint, SpawnedEditor, VirtualKeyCode,
};
use tactus_engine::Remote;
use tactus_files::library;
use tactus_gui::window::baseview::{self, HandlerError, Window, WindowSettings, WindowSize};
use tactus_gui::window::{SIZES, Shared};
use tactus_gui::{Devices, Host};
use tactus_params::ParamId;

use crate::params::{HostParam, HostParams};

const RESIZING: ResizeHint = ResizeHint::resizable()
    .with_min_max_logical_size(Some(SIZES[1]), Some(SIZES[2]))
    .with_aspect_ratio(SIZES[0].width as u32, SIZES[0].height as u32);

/// The editor of one instance.
pub struct HostedEditor {
    shared: Shared,
    params: Arc<HostParams>,
    devices: fn() -> Option<Box<dyn Devices + Send>>,
}

impl HostedEditor {
    pub(crate) fn new(
        remote: &Remote,
        params: Arc<HostParams>,
        devices: fn() -> Option<Box<dyn Devices + Send>>,
        first_page: &str,
    ) -> Self {
        let mut editor = tactus_gui::Editor::new(remote.clone(), library::user_folder());
        editor.show_page(first_page);
        Self { shared: Shared::new(editor), params, devices }
    }
}

impl Editor for HostedEditor {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale_factor: Option<f64>,
        context: GuiContext,
        methods: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Handle>, Box<dyn Error>> {
        let mut settings = WindowSettings::new()
            .with_wait_for_parent(wait_for_parent)
            .with_fallback_scale_factor(fallback_scale_factor);
        settings.parent = parent.as_ref().map(baseview::ParentWindowHandle::from_window);
        let callbacks = methods.map(|methods| {
            baseview::host::Host::new()
                .with_callbacks(Adapter(methods.callbacks))
                .with_main_thread(Adapter(methods.main_thread_caller))
        });
        let host = Gestures { context, params: self.params.clone(), devices: (self.devices)() };
        Ok(SpawnedEditor {
            handle: Handle,
            window: self.shared.open(settings, callbacks, Box::new(host))?,
        })
    }

    fn size(&self) -> NativeSize<u32> {
        native(self.shared.size())
    }

    fn resize_hint(&self) -> ResizeHint {
        RESIZING
    }
}

fn native(size: WindowSize) -> NativeSize<u32> {
    NativeSize::from_logical_or_physical(size.logical, size.physical)
}

/// The window keeps up with the instrument by itself, so this has nothing to remember.
pub struct Handle;

impl EditorHandle for Handle {
    type Window = Window;
    type Error = baseview::Error;

    fn run_until_closed(window: Window) -> Result<(), Self::Error> {
        window.run_until_closed()
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &Window) -> Result<(), Self::Error> {
        window.set_parent(&parent)
    }

    fn show(&self, window: &Window) -> Result<(), Self::Error> {
        window.show()
    }

    fn hide(&self, window: &Window) -> Result<(), Self::Error> {
        window.hide()
    }

    fn set_size(&self, size: NativeSize<u32>, window: &Window) -> Result<(), Self::Error> {
        window.resize(size)
    }

    fn adjust_size(&self, size: NativeSize<u32>, window: &Window) -> Option<NativeSize<u32>> {
        Some(RESIZING.adjust_size(size, native(window.size()), window.size().scale_factor))
    }

    fn set_fallback_scale_factor(&self, factor: f64, window: &Window) -> Result<(), Self::Error> {
        window.suggest_fallback_scale_factor(factor)
    }

    fn host_main_thread_callback(&self, window: &Window) {
        window.host_main_thread_callback();
    }

    fn on_virtual_key_from_host(&self, _: VirtualKeyCode, _: bool, _: Modifiers) -> bool {
        false
    }

    fn param_value_changed(&self, _: &str, _: f32) {}

    fn param_modulation_changed(&self, _: &str, _: f32) {}
}

/// The framework and the window library each have their own copy of these two traits.
struct Adapter<T: ?Sized>(Box<T>);

impl baseview::host::HostCallbacks for Adapter<dyn HostCallbacks> {
    fn request_resize(&mut self, size: WindowSize) -> Result<(), HandlerError> {
        self.0
            .request_resize(size.physical.into(), size.scale_factor)
            .map_err(HandlerError::from_boxed)
    }

    fn destroyed(&mut self) {
        self.0.destroyed();
    }
}

impl baseview::host::HostMainThreadCaller for Adapter<dyn HostMainThreadCaller> {
    fn call_main_thread(&mut self) {
        self.0.call_main_thread();
    }
}

struct Gestures {
    context: GuiContext,
    params: Arc<HostParams>,
    devices: Option<Box<dyn Devices + Send>>,
}

impl Host for Gestures {
    fn begin(&mut self, id: ParamId) {
        match self.params.get(id) {
            HostParam::Continuous(param) => self.context.param_setter().begin_set_parameter(param),
            HostParam::Stepped(param) => self.context.param_setter().begin_set_parameter(param),
        }
    }

    fn set(&mut self, id: ParamId, value: f32) {
        let setter = self.context.param_setter();
        match self.params.get(id) {
            HostParam::Continuous(param) => setter.set_parameter(param, id.spec().travel(value)),
            HostParam::Stepped(param) => setter.set_parameter(param, value as i32),
        }
    }

    fn end(&mut self, id: ParamId) {
        match self.params.get(id) {
            HostParam::Continuous(param) => self.context.param_setter().end_set_parameter(param),
            HostParam::Stepped(param) => self.context.param_setter().end_set_parameter(param),
        }
    }

    fn devices(&mut self) -> Option<&mut dyn Devices> {
        self.devices.as_deref_mut().map(|devices| devices as _)
    }
}
