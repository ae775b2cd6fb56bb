"""Prints the phase (degrees) and delay (samples) of each IQ file against the first.

Usage: measure_generated.py NUMPY_TYPE FIRST OTHER...

A file that holds m(t - d) e^(jp) has the cross-spectrum |M|^2 e^(j(p - 2 pi f d)) with m's.
"""
import sys

import numpy as np


def load(path):
    values = np.fromfile(path, sys.argv[1]).astype(float)
    return values[0::2] + 1j * values[1::2]


first = load(sys.argv[2])
size = len(first)
window = np.hanning(size)
frequency = np.fft.fftfreq(size)
for path in sys.argv[3:]:
    other = load(path)
    lags = np.abs(np.fft.ifft(np.fft.fft(other) * np.conj(np.fft.fft(first))))
    whole = (int(np.argmax(lags)) + size // 2) % size - size // 2
    cross = np.fft.fft(np.roll(other, -whole) * window) * np.conj(np.fft.fft(first * window))
    rough = np.angle(cross.sum())
    slope, phase = np.polyfit(
        frequency, np.angle(cross * np.exp(-1j * rough)), 1, w=np.sqrt(np.abs(cross))
    )
    print(np.degrees(rough + phase), whole - slope / (2 * np.pi))
