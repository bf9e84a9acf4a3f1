//! Recording from the editor, where a whole take is one step of undo.

use tactus_engine::Take;
use tactus_params::PartIndex;

use crate::session::Session;

/// The takes as they were when a recording began.
pub type Before = [Take; PartIndex::COUNT];

impl Session {
    pub fn is_recording(&self) -> bool {
        self.before_recording.is_some()
    }

    /// Starts a recording, and the transport if none is running. Or ends one, and lets it run on.
    pub fn toggle_recording(&mut self) {
        if self.is_recording() {
            self.remote.stop_recording();
        } else {
            (self.before_recording, self.notice) = (Some(self.project.scene.takes.clone()), None);
            self.remote.record();
            if !self.view.host_is_playing {
                self.remote.set_running(true);
            }
        }
        self.follow_recording();
    }

    /// Notices that a recording has ended, for whatever reason.
    pub fn follow_recording(&mut self) {
        let is_over = || !PartIndex::ALL.into_iter().any(|part| self.remote.is_recording(part));
        let Some(takes) = self.before_recording.take_if(|_| is_over()) else { return };
        self.refresh();
        let mut before = self.project.clone();
        before.scene.takes = takes;
        self.end_gesture();
        self.history.record(&before, &self.project);
        self.history.seal();
        self.changed_other_state = before != self.project;
        self.remote.take_recording_error().into_iter().for_each(|problem| self.warn(problem));
    }
}
