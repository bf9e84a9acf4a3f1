"""Measurements for the tests that are written in Python."""

import numpy as np

RATE = 48_000


def pitch(samples, rate=RATE):
    """The pitch of the strongest partial, from a parabola through the top of its peak."""
    spectrum = np.log(np.abs(np.fft.rfft(samples * np.blackman(len(samples)), 1 << 20)) + 1e-20)
    top = np.argmax(spectrum)
    below, at, above = spectrum[top - 1 : top + 2]
    hertz = (top + (below - above) / (2 * (below - 2 * at + above))) * rate / (1 << 20)
    return 69 + 12 * np.log2(hertz / 440)


def brightness(samples):
    spectrum = np.abs(np.fft.rfft(samples * np.blackman(len(samples))))
    return np.average(np.arange(len(spectrum)), weights=spectrum)
