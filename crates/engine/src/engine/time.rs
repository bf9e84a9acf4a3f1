//! Who sets the clock: the drummer while it follows a player, and otherwise the host.

use tactus_params::ParamId;
use tactus_params::table::Clock;

use super::Engine;
use crate::Transport;
use crate::drummer::Band;

impl Engine {
    /// Begins a block.
    pub(super) fn take_transport(&mut self, transport: &Transport) {
        self.host = (*transport, self.clock.frame());
        if self.drummer.lead().is_none() {
            self.keep_time();
        }
    }

    /// Begins a period.
    pub(super) fn tick_drummer(&mut self) {
        let custom = self.link.inbox.output_buffer().drum_style.as_deref();
        let band = || Band {
            keeps_time: self.clock.is_playing()
                && (self.sequencer.is_in_use() || self.tracks.is_in_use()),
            holds_notes: self.decoder.held().chain(self.tracks.held()).next().is_some(),
        };
        if self.drummer.listen(self.store.values(), custom, &self.clock, band) {
            self.keep_time();
        }
        let custom = self.link.inbox.output_buffer().drum_style.as_deref();
        self.drummer.play(self.store.values(), custom, &self.clock);
    }

    /// Sends the drummer's note-offs, and gives the clock back.
    pub(super) fn stop_drummer(&mut self) {
        let was_leading = self.drummer.lead().is_some();
        self.drummer.reset();
        self.drummer.sticks.play(0, self.sample_rate, &mut self.outbox, |_| {});
        if was_leading {
            self.keep_time();
        }
    }

    fn keep_time(&mut self) {
        let (lead, steady_bpm) = self.drummer.lead().unzip();
        let (host, since) = self.host;
        let seconds = (self.clock.frame() - since) as f64 / f64::from(self.sample_rate);
        let transport = &lead.unwrap_or_else(|| host.after(seconds));

        let (before, own_bpm) = (self.clock, self.store.values()[ParamId::clock(Clock::Tempo)]);
        self.clock.follow(transport, own_bpm, self.store.is_running());
        self.clock.led_bpm = steady_bpm;
        self.tracks.count_in(&before, &mut self.clock, &self.store);
        let takes = &self.link.inbox.output_buffer().takes;
        self.tracks.follow(&before, &self.clock, transport, takes, &self.store);
        self.sequencer.follow(&before, &self.clock, transport, &mut self.store, &mut self.outbox);
    }
}
