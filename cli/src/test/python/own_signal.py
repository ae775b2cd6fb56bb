"""Makes and judges the signals that OwnSignalIT sends through a beam, with NumPy and GNU Radio."""
import json
import sys

import numpy as np

RATE = 200_000


def noise(path, seconds):
    """Writes noise that fills 80% of the band."""
    count = int(float(seconds) * RATE)
    draws = np.random.default_rng(1).normal(size=(2, count))
    band = np.abs(np.fft.fftfreq(count)) < 0.4
    samples = np.fft.ifft(np.fft.fft(draws[0] + 1j * draws[1]) * band)
    (samples / np.abs(samples).max()).astype(np.complex64).tofile(path)


def evm(sent_path, got_path, rate):
    """Fits one gain to each 4 ms, and gives the EVM of the whole and of the worst millisecond."""
    sent, got = (np.fromfile(path, np.complex64) for path in (sent_path, got_path))
    step = int(rate) // 1000
    whole = min(len(sent), len(got)) // (4 * step) * 4 * step
    x, y = (samples[:whole].reshape(-1, 4 * step) for samples in (sent, got))
    gain = np.sum(y * x.conj(), axis=1) / np.sum(np.abs(x) ** 2, axis=1)
    wanted = x * gain[:, None]
    errors = np.mean(np.abs(y - wanted).reshape(-1, step) ** 2, axis=1) / np.mean(np.abs(wanted) ** 2)
    print(json.dumps({"missing": len(sent) - len(got), "evm": float(np.sqrt(errors.mean())),
                      "worst": float(np.sqrt(errors.max()))}))


def fm(to_beam, from_beam, seconds):
    """Sends a tone of 1 kHz as narrow FM, demodulates what comes back, and gives its SINAD."""
    from gnuradio import analog, blocks, gr, zeromq

    audio_rate = 25_000
    top = gr.top_block()
    top.connect(analog.sig_source_f(audio_rate, analog.GR_SIN_WAVE, 1000, 0.8),
                analog.nbfm_tx(audio_rate, RATE),
                zeromq.push_sink(gr.sizeof_gr_complex, 1, to_beam, 100, False, 16))
    heard = blocks.vector_sink_f()
    top.connect(zeromq.pull_source(gr.sizeof_gr_complex, 1, from_beam, 100, False, -1),
                analog.nbfm_rx(audio_rate, RATE), heard)
    top.start()
    print("ready", flush=True)
    sys.stdin.read()
    top.stop()
    top.wait()
    audio = np.array(heard.data())[audio_rate // 10:]
    angle = 2 * np.pi * 1000 / audio_rate * np.arange(len(audio))
    basis = np.stack([np.cos(angle), np.sin(angle), np.ones(len(audio))], axis=1)
    rest = audio - basis @ np.linalg.lstsq(basis, audio, rcond=None)[0]
    print(json.dumps({"share": len(audio) / audio_rate / float(seconds),
                      "sinad_db": float(10 * np.log10(audio.var() / rest.var()))}))


if __name__ == "__main__":
    {"noise": noise, "evm": evm, "fm": fm}[sys.argv[1]](*sys.argv[2:])
