"""Plays the built VST3 in a JUCE host, and measures what comes out.

Usage, with an X server: juce_host.py target/bundled/Tactus.vst3
"""

import ctypes
import sys
import tempfile
import unittest
from pathlib import Path

import dawdreamer
import mido
import numpy as np
from measure import RATE, brightness, pitch

BUNDLE = str(Path(sys.argv.pop(1)).resolve())


def name_window_atoms():
    """JUCE sets properties that a window manager would have named, and exits if they have no name."""
    x11 = ctypes.CDLL("libX11.so.6")
    x11.XOpenDisplay.restype = ctypes.c_void_p
    # The connection stays open, since a server forgets its atoms when its last client leaves.
    display = ctypes.c_void_p(x11.XOpenDisplay(None))
    if not display:
        sys.exit("This needs an X server.")
    for name in b"WM_PROTOCOLS _NET_WM_PID _NET_WM_STATE _NET_WM_WINDOW_TYPE".split():
        x11.XInternAtom(display, name, False)


def stretch(audio, start, end):
    return audio[0, int(start * RATE) : int(end * RATE)]


class Host:
    def __init__(self, folder):
        self.folder = folder
        self.engine = dawdreamer.RenderEngine(RATE, 256)
        self.plugin = self.engine.make_plugin_processor("tactus", BUNDLE)

    def index(self, name):
        count = self.plugin.get_plugin_parameter_size()
        return next(n for n in range(count) if self.plugin.get_parameter_name(n) == name)

    def play(self, messages, seconds):
        """Plays (seconds, hexadecimal) pairs."""
        track, now = mido.MidiTrack(), 0
        for time, text in messages:
            tick = round(time * 1920)
            track.append(mido.Message.from_hex(text, time=tick - now))
            now = tick
        path = str(self.folder / "score.mid")
        mido.MidiFile(ticks_per_beat=960, tracks=[track]).save(path)
        self.plugin.load_midi(path, all_events=True)
        self.engine.load_graph([(self.plugin, [])])
        self.engine.render(seconds)
        return self.engine.get_audio()


class Vst3InJuce(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.host = Host(self.folder)

    def test_a_note_starts_on_time_holds_its_pitch_and_ends(self):
        audio = self.host.play([(0.25, "90 39 64"), (1.0, "80 39 40")], 2)
        self.assertAlmostEqual(np.flatnonzero(audio[0])[0], RATE // 4, delta=1)
        self.assertAlmostEqual(pitch(stretch(audio, 0.5, 1.0)), 57, delta=0.01)
        self.assertEqual(np.abs(stretch(audio, 1.5, 2)).max(), 0)

    def test_an_mpe_finger_bends_presses_and_brightens(self):
        gestures = [(0, "91 39 64"), (1, "E1 00 50"), (2, "D1 7F"), (3, "B1 4A 7F"), (4, "81 39 40")]
        audio = self.host.play(gestures, 4)
        bent, pressed, bright = (stretch(audio, start + 0.3, start + 0.9) for start in (1, 2, 3))
        self.assertAlmostEqual(pitch(bent), 69, delta=0.01)
        self.assertGreater(pressed.std(), 1.5 * bent.std())
        self.assertGreater(brightness(bright), 1.2 * brightness(pressed))

    def test_automation_moves_a_parameter(self):
        travel = np.repeat([0.5, 0.5 + 7 / 96], RATE).astype(np.float32)
        self.host.plugin.set_automation(self.host.index("Part 1 Transpose"), travel)
        audio = self.host.play([(0, "90 39 64"), (2, "80 39 40")], 2)
        self.assertAlmostEqual(pitch(stretch(audio, 0.4, 0.9)), 57, delta=0.01)
        self.assertAlmostEqual(pitch(stretch(audio, 1.4, 1.9)), 64, delta=0.01)

    def test_a_bend_range_sent_over_midi_survives_saving_and_reopening(self):
        self.host.play([(0.1, "B1 65 00"), (0.2, "B1 64 00"), (0.3, "B1 06 18")], 0.5)
        state = str(self.folder / "state")
        self.host.plugin.save_state(state)
        reopened = Host(self.folder)
        # This host opens the editor for a moment after it loads a state.
        reopened.plugin.load_state(state)
        audio = reopened.play([(0, "91 39 64"), (0.1, "E1 00 50"), (1, "81 39 40")], 1)
        self.assertAlmostEqual(pitch(stretch(audio, 0.4, 0.9)), 63, delta=0.01)


name_window_atoms()
unittest.main()
