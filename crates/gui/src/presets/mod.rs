//! Choosing, loading and saving presets.

mod browser;
mod save;

use egui::{Align, Rect, vec2};
use tactus_files::library::{Entry, Library};
use tactus_files::preset::{Loaded, Preset};

use self::browser::Shelf;
use self::save::SaveDialog;
use crate::canvas::Canvas;
use crate::layout::Cut;
use crate::theme;
use crate::widgets::Icon;

pub struct Presets {
    pub is_browsing: bool,
    pub library: Library,
    shelf: Shelf,
    search: String,
    /// The entry that was last tried, which is where the arrows go on from.
    tried: Option<Entry>,
    dialog: Option<SaveDialog>,
}

impl Presets {
    pub fn new(library: Library) -> Self {
        Self {
            is_browsing: false,
            library,
            shelf: Shelf::All,
            search: String::new(),
            tried: None,
            dialog: None,
        }
    }

    /// The name, with previous, next, browse and save.
    pub fn bar(&mut self, c: &mut Canvas, mut rect: Rect) {
        let [browse, save] = rect.cut_right(128.0).columns(2.0);
        let (previous, next) =
            (rect.with_max_x(rect.left() + 28.0), rect.with_min_x(rect.right() - 28.0));
        let name = rect.shrink2(vec2(30.0, 0.0));
        if c.icon_button(previous, Icon::Left, "Previous preset", false) {
            self.step(c, -1);
        }
        let response = c.clickable(name, "Preset name", false);
        c.fill(name, theme::WELL);
        let text = Some(c.session.design().info.name.as_str()).filter(|name| !name.is_empty());
        c.text(
            name.shrink2(vec2(8.0, 0.0)),
            Align::Center,
            text.unwrap_or("Untitled"),
            theme::strong(14.0),
            theme::TEXT,
        );
        c.mark_focus(&response);
        if c.icon_button(next, Icon::Right, "Next preset", false) {
            self.step(c, 1);
        }
        if c.button(browse, "Browse", self.is_browsing, "") || response.clicked() {
            self.is_browsing ^= true;
            self.library.rescan();
        }
        if c.button(save, "Save", false, "Saves this part's sound, or the whole scene.") {
            self.dialog = Some(SaveDialog::new(c));
        }
    }

    pub fn is_saving(&self) -> bool {
        self.dialog.is_some()
    }

    /// Shows the save dialog over everything, while it is open.
    pub fn dialog(&mut self, c: &mut Canvas) {
        self.dialog.take_if(|dialog| !dialog.show(c, &mut self.library));
    }

    /// The entries that pass the browser's filters.
    fn listed(&self) -> Vec<Entry> {
        let entries = self.library.entries().iter();
        entries
            .filter(|entry| self.shelf.holds(entry, &self.library) && entry.matches(&self.search))
            .cloned()
            .collect()
    }

    fn current(&self, c: &Canvas, listed: &[Entry]) -> Option<usize> {
        let tried = listed.iter().position(|entry| Some(entry) == self.tried.as_ref());
        tried.or_else(|| {
            listed.iter().position(|entry| {
                !entry.is_scene && entry.info.name == c.session.design().info.name
            })
        })
    }

    /// Loads a neighbour. Outside the browser it keeps to sounds, as a scene would replace every part.
    fn step(&mut self, c: &mut Canvas, by: isize) {
        let mut listed = self.listed();
        if !self.is_browsing {
            listed.retain(|entry| !entry.is_scene);
            self.tried.take_if(|tried| {
                tried.info.category != Library::UNREADABLE
                    && tried.info.name != c.session.design().info.name
            });
        }
        let next = self.current(c, &listed).map_or(by.min(0), |current| current as isize + by);
        if let Some(entry) = listed.get(next.rem_euclid(listed.len().max(1) as isize) as usize) {
            self.load(c, entry);
        }
    }

    fn load(&mut self, c: &mut Canvas, entry: &Entry) {
        self.tried = Some(entry.clone());
        let Loaded { preset, warnings } = match entry.load() {
            Ok(loaded) => loaded,
            Err(error) => return c.session.warn(error),
        };
        let (part, name) = (c.part, entry.info.name.clone());
        c.session.end_gesture();
        c.session.edit(|project| match preset {
            Preset::Sound(mut sound) => {
                sound.design.info.name = name;
                project.scene.set_sound(part, &sound);
            }
            whole => project.set_scene(whole.to_project().scene),
        });
        c.session.notice = None;
        if !warnings.is_empty() {
            c.session.warn(format!("{}: {}", entry.info.name, warnings.join("; ")));
        }
    }
}
