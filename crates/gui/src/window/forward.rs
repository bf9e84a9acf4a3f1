//! Hands keys that the editor does not use to the host's window.
//!
//! On Windows and macOS it is enough to say that a key was ignored. X11 has already delivered it by
//! then, so it has to be sent again.

use std::cell::OnceCell;

use baseview::WindowContext;
use keyboard_types::{KeyState, KeyboardEvent};
use keycode::{KeyMap, KeyMappingCode};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use x11rb::protocol::xproto::{
    ConnectionExt, EventMask, KEY_PRESS_EVENT, KEY_RELEASE_EVENT, KeyButMask, KeyPressEvent,
};
use x11rb::rust_connection::RustConnection;

#[derive(Default)]
pub struct Forwarder {
    connection: OnceCell<Option<RustConnection>>,
}

impl Forwarder {
    /// If any step fails the key is lost, as it would have been anyway.
    pub fn send_to_parent(&self, window: &WindowContext, key: &KeyboardEvent) -> Option<()> {
        let own = match window.window_handle().ok()?.as_raw() {
            RawWindowHandle::Xlib(handle) => handle.window as u32,
            RawWindowHandle::Xcb(handle) => handle.window.get(),
            _ => return None,
        };
        let connection =
            self.connection.get_or_init(|| Some(x11rb::connect(None).ok()?.0)).as_ref()?;
        let tree = connection
            .query_tree(own)
            .ok()?
            .reply()
            .ok()
            .filter(|tree| tree.parent != tree.root)?;

        let held = [
            (key.modifiers.shift(), KeyButMask::SHIFT),
            (key.modifiers.ctrl(), KeyButMask::CONTROL),
            (key.modifiers.alt(), KeyButMask::MOD1),
        ];
        let (response_type, mask) = match key.state {
            KeyState::Down => (KEY_PRESS_EVENT, EventMask::KEY_PRESS),
            KeyState::Up => (KEY_RELEASE_EVENT, EventMask::KEY_RELEASE),
        };
        let event = KeyPressEvent {
            response_type,
            detail: KeyMap::from(key.code.to_string().parse::<KeyMappingCode>().ok()?)
                .xkb
                .try_into()
                .ok()?,
            root: tree.root,
            event: tree.parent,
            state: held
                .into_iter()
                .filter(|&(down, _)| down)
                .fold(KeyButMask::default(), |all, (_, one)| all | one),
            same_screen: true,
            ..KeyPressEvent::default()
        };
        connection.send_event(true, tree.parent, mask, event).ok()?.check().ok()
    }
}
