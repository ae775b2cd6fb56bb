"""Writes the golden vectors beside it, from GNU Radio 3.10 and SciPy: /usr/bin/python3 generate.py

cases.tsv has one line for each case. Every vector is little-endian float32, complex ones as I then Q.
"""

from pathlib import Path

import numpy as np
from gnuradio import analog, blocks, digital, filter as gr_filter, gr
from scipy import signal

HERE = Path(__file__).parent
RATE = 48_000
LENGTH = 500
rng = np.random.default_rng(1)
lines = ["# name\tinputs\ttolerance\tsettling\ttwin\tblock"]


def save(name, values):
    values = np.asarray(values)
    is_complex = np.iscomplexobj(values)
    values = values.astype("<c8" if is_complex else "<f4")
    values.tofile(HERE / (name + (".cf32" if is_complex else ".f32")))
    return values


def case(name, feeds, tolerance, twin, block, expected, settling=0):
    save(name, expected)
    lines.append(f"{name}\t{feeds}\t{tolerance}\t{settling}\t{twin}\t{block}")


def through(block, *streams, real_output=False):
    graph = gr.top_block()
    for port, stream in enumerate(streams):
        source = blocks.vector_source_c if np.iscomplexobj(stream) else blocks.vector_source_f
        graph.connect(source(stream.tolist()), (block, port))
    sink = blocks.vector_sink_f() if real_output else blocks.vector_sink_c()
    graph.connect(block, sink)
    graph.run()
    return np.array(sink.data())


def noise(length):
    return (rng.normal(size=length) + 1j * rng.normal(size=length)) / np.sqrt(2)


def tones(time):
    return 0.5 * np.exp(2j * np.pi * 0.11 * time) + 0.4 * np.exp(-2j * np.pi * 0.23 * time + 1j)


def fade(time):
    return np.exp(-(((time - LENGTH / 2) / 60) ** 2))


def listed(values):
    return "[" + ", ".join(repr(float(value)) for value in values) + "]"


def kaiser(cutoff, width, attenuation, **options):
    length, beta = signal.kaiserord(attenuation, 2 * width)
    return signal.firwin(length | 1, cutoff, window=("kaiser", beta), fs=1, **options)


def rrc(samples_per_symbol):
    return np.array(gr_filter.firdes.root_raised_cosine(1, samples_per_symbol, 1, 0.35, 16 * samples_per_symbol + 1))


def arithmetic(x, y, r):
    tone = analog.sig_source_c(RATE, analog.GR_COS_WAVE, -3000, 0.5, 0, 1.0)
    head = blocks.head(gr.sizeof_gr_complex, LENGTH)
    graph, sink = gr.top_block(), blocks.vector_sink_c()
    graph.connect(tone, head, sink)
    graph.run()
    case("signal_source", "-", 1e-5, "GNU Radio sig_source_c",
         "signal_source, sample_rate: 48k, frequency: -3 kHz, amplitude: 0.5, phase: 1", sink.data())
    case("add", "x y x", 1e-6, "GNU Radio add_cc", "add", through(blocks.add_cc(), x, y, x))
    case("multiply", "x y", 1e-6, "GNU Radio multiply_cc", "multiply", through(blocks.multiply_cc(), x, y))
    case("multiply_real", "r r", 1e-6, "GNU Radio multiply_ff", "multiply",
         through(blocks.multiply_ff(), r, r, real_output=True))
    case("gain", "x", 1e-6, "GNU Radio multiply_const_cc", "gain, gain: -6 dB, phase: 30 deg",
         through(blocks.multiply_const_cc(10 ** -0.3 * np.exp(1j * np.pi / 6)), x))
    case("gain_real", "r", 1e-6, "GNU Radio multiply_const_ff", "gain, gain: -1.5",
         through(blocks.multiply_const_ff(-1.5), r, real_output=True))
    case("phase_rotator", "x", 1e-6, "GNU Radio phase_shift", "phase_rotator, phase: 2.5",
         through(blocks.phase_shift(2.5, True), x))
    case("frequency_shift", "x", 1e-4, "GNU Radio rotator_cc", "frequency_shift, frequency: -7 kHz",
         through(blocks.rotator_cc(-2 * np.pi * 7000 / RATE), x))
    case("conjugate", "x", 0, "GNU Radio conjugate_cc", "conjugate", through(blocks.conjugate_cc(), x))
    for name, twin in (("magnitude", "complex_to_mag"), ("magnitude_squared", "complex_to_mag_squared")):
        case(name, "x", 1e-6, "GNU Radio " + twin, name, through(getattr(blocks, twin)(), x, real_output=True))
    case("angle", "x", 1e-6, "NumPy angle", "angle", np.angle(x.astype(complex)))


def filters(x, r):
    taps = np.round(rng.normal(size=19) / 4, 3)
    fir = f"fir, taps: {listed(taps)}"
    case("fir", "x", 2e-6, "GNU Radio fir_filter_ccf", fir + ", decimation: 4",
         through(gr_filter.fir_filter_ccf(4, taps), x))
    case("fir_real", "r", 2e-6, "SciPy lfilter", fir + ", decimation: 3", signal.lfilter(taps, 1, r)[::3])
    padded = np.concatenate([x, np.zeros(600, x.dtype)])
    case("fir_fft", "x", 2e-6, "GNU Radio fft_filter_ccf", fir + ", decimation: 3, method: fft",
         through(gr_filter.fft_filter_ccf(3, taps), padded)[: -(-LENGTH // 3)])
    case("low_pass", "x", 2e-6, "SciPy kaiserord, firwin", "low_pass, cutoff: 6 kHz, decimation: 2",
         signal.lfilter(kaiser(1 / 8, 1 / 32, 60), 1, x)[::2])
    case("band_pass", "r", 2e-6, "SciPy kaiserord, firwin",
         "band_pass, low: 6 kHz, high: 12 kHz, transition: 3 kHz, method: fft",
         signal.lfilter(kaiser([1 / 8, 1 / 4], 1 / 16, 60, pass_zero=False), 1, r))
    case("rrc_filter", "x", 2e-6, "GNU Radio firdes.root_raised_cosine", "rrc_filter, symbol_rate: 12k",
         signal.lfilter(rrc(4), 1, x))
    case("dc_blocker", "x", 1e-6, "SciPy butter", "dc_blocker, cutoff: 300 Hz",
         signal.lfilter(*signal.butter(1, 300, "high", fs=RATE), x))
    case("agc", "x", 1e-5, "GNU Radio agc_cc", "agc, rate: 0.01, reference: 0.5",
         through(analog.agc_cc(0.01, 0.5, 1), x))
    case("agc_real", "r", 1e-5, "GNU Radio agc_ff", "agc, rate: 0.01, reference: 0.5",
         through(analog.agc_ff(0.01, 0.5, 1), r, real_output=True))
    pattern = np.round(noise(11), 2)
    case("correlator", "x", 5e-6, "SciPy correlate",
         f"correlator, pattern: {listed(pattern.real)}, imaginary: {listed(pattern.imag)}",
         signal.correlate(x, pattern)[:LENGTH])
    frames = [signal.welch(x[at : at + 160], nperseg=64, detrend=False, return_onesided=False)[1] / 64
              for at in range(0, 480, 160)]
    case("spectrum", "x", 1e-4, "SciPy welch", "spectrum, size: 64, averages: 4",
         10 * np.log10(np.fft.fftshift(frames, axes=1).ravel()))


def rates(x, r):
    time = np.arange(LENGTH)
    burst = save("burst", tones(time) * fade(time))
    delayed = np.fft.ifft(np.fft.fft(burst) * np.exp(-2j * np.pi * np.fft.fftfreq(LENGTH) * 2.4))
    case("fractional_delay", "burst", 1e-3, "NumPy FFT delay", "fractional_delay, time: 50 us", delayed)
    case("rational_resampler", "x", 2e-6, "SciPy resample_poly", "rational_resampler, interpolation: 6, decimation: 10",
         signal.resample_poly(x, 3, 5, window=kaiser(0.1, 0.04, 80)))
    taps = np.round(signal.firwin(21, 0.3), 4)
    case("rational_resampler_real", "r", 2e-6, "SciPy resample_poly",
         f"rational_resampler, interpolation: 3, decimation: 2, taps: {listed(taps)}",
         signal.resample_poly(r, 3, 2, window=taps))
    for name, length in (("resampler_up", 617), ("resampler_down", 331)):
        case(name, "burst", 3e-4, "SciPy resample", f"resampler, sample_rate: {RATE * length // LENGTH}",
             signal.resample(burst, length))


def modems(x, r):
    sensitivity = 2 * np.pi * 5000 / RATE
    case("fm_modulator", "r", 1e-4, "GNU Radio frequency_modulator_fc", "fm_modulator, deviation: 5 kHz",
         through(analog.frequency_modulator_fc(sensitivity), r))
    case("fm_demodulator", "x", 1e-4, "GNU Radio quadrature_demod_cf", "fm_demodulator, deviation: 5 kHz",
         through(analog.quadrature_demod_cf(1 / sensitivity), x, real_output=True))
    case("deemphasis", "r", 1e-6, "GNU Radio fm_deemph", "deemphasis, time_constant: 50 us",
         through(analog.fm_deemph(RATE, 50e-6), r, real_output=True))

    bits = save("symbols", rng.integers(0, 4, 100)).astype(int)
    points = np.pad(((1 - 2 * (bits & 1)) + 1j * (1 - (bits & 2))) / np.sqrt(2), (0, 16))
    taps = rrc(4)[:-1] * 2 / np.linalg.norm(rrc(4))
    case("psk_modulator", "symbols", 1e-4, "GNU Radio interp_fir_filter_ccf",
         "psk_modulator, samples_per_symbol: 4, differential: false",
         through(gr_filter.interp_fir_filter_ccf(4, taps), points))

    points = np.exp(0.5j * np.pi * (rng.integers(0, 4, 700) + 0.5))
    spinning = save("spinning", points * np.exp(1j * (0.02 * np.arange(700) + 0.4)) + 0.05 * noise(700))
    case("carrier_recovery", "spinning", 1e-4, "GNU Radio costas_loop_cc", "carrier_recovery",
         through(digital.costas_loop_cc(0.03, 4), spinning))

    sent = signal.resample(signal.upfirdn(4 * rrc(4), points, 4)[:2800], 2802)[1:]
    received = save("received", sent * np.exp(0.005j * np.arange(2801)) + 0.03 * noise(2801))
    matched = save("matched", signal.lfilter(rrc(4), 1, received))
    clock = digital.symbol_sync_cc(digital.TED_GARDNER, 4, 0.03, 0.707, 0.27, 0.04, 1)
    sampled = through(clock, matched)
    case("timing_recovery", "matched", 0.15, "GNU Radio symbol_sync_cc", "timing_recovery, symbol_rate: 12k",
         sampled, settling=400)
    places = np.floor(np.angle(through(digital.costas_loop_cc(0.03, 4), sampled)) / (np.pi / 2)).astype(int)
    turns = np.diff(places) % 4
    case("psk_demodulator", "received", 0, "GNU Radio symbol_sync_cc, costas_loop_cc",
         "psk_demodulator, symbol_rate: 12k", turns ^ (turns >> 1), settling=400)


def main():
    x, y, r = save("x", 0.7 * noise(LENGTH)), save("y", 0.7 * noise(LENGTH)), save("r", noise(LENGTH).real)
    arithmetic(x, y, r)
    filters(x, r)
    rates(x, r)
    modems(x, r)
    (HERE / "cases.tsv").write_text("\n".join(lines) + "\n")


main()
