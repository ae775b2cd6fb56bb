#!/usr/bin/python3
"""Recovers the file from a run's recording with NumPy and GNU Radio alone, as docs/data.md says.

Usage: decode-with-gnuradio.py RUN_DIR NEW_FILE [SYMBOL_RATE_HZ [ROLLOFF]]
It has no equaliser, and holds the whole recording in memory.
"""

import hashlib
import json
import sys
import zlib
from pathlib import Path

import numpy as np
import numpy.typing as npt
from gnuradio import blocks, fec, gr
from gnuradio.filter import firdes

Samples = npt.NDArray[np.complex128]
PREAMBLE, PERIOD, BITS, CODED = 127, 4357, 4224, 8460


def shift_register(length: int, count: int) -> npt.NDArray[np.uint8]:
    bits = [1] * length
    for _ in range(count):
        bits.append(bits[1 - length] ^ bits[-length])
    return np.array(bits[length:], np.uint8)


def message(run: Path) -> tuple[Samples, float]:
    """Returns the message without the frames' known samples or the beam's phase, and its rate."""
    meta = json.loads((run / "received.sigmf-meta").read_text())
    key = {name.split(":")[1]: value for name, value in meta["global"].items()}
    kind = {"cf32_le": "<f4", "ci16_le": "<i2", "ci8": "i1"}[key["datatype"]]
    start = next(a["core:sample_start"] for a in meta["annotations"] if a["core:label"] == "message")
    x = np.fromfile(run / "received.sigmf-data", kind).astype(np.float32).view(np.complex64)[start:]
    x = np.pad(x, (0, -len(x) % key["frame_samples"]))
    x = x * np.exp(-2j * np.pi * key["offset"] / key["sample_rate"] * np.arange(len(x)))
    slots = x.reshape(-1, key["frame_samples"] // key["slot_samples"], key["slot_samples"])

    length, each, at = key["reference_samples"], key["slot_message_samples"], key["reference_start"]
    sweep = 0.75 * min(0.8, key["message_band"]) * (np.arange(length) - length / 2) ** 2 / length
    gains = slots[:, :, at : at + length] @ np.exp(-1j * np.pi * sweep)
    gains[:, key["frame_message_samples"] // each : -1] = 0  # Those slots have no reference.
    phases = np.angle(np.convolve(gains.ravel(), np.hanning(9), "same")).reshape(gains.shape)
    frames = (slots[:, :, :each] * np.exp(-1j * phases)[:, :, None]).reshape(len(slots), -1)
    return frames[:, : key["frame_message_samples"]].ravel(), key["sample_rate"]


def soft_bits(x: Samples, per_symbol: float, rolloff: float) -> npt.NDArray[np.float64]:
    """Returns the coded bits of every period, in order, with +1 for a sure 1."""
    taps = firdes.root_raised_cosine(1, per_symbol, 1, rolloff, int(16 * per_symbol) | 1)
    y = np.convolve(np.pad(x, (0, int(PERIOD * per_symbol))), taps, "same")
    index = np.arange(len(y), dtype=float)
    preamble = (1 + 1j) * (1 - 2.0 * shift_register(7, PREAMBLE))
    packets = []
    for period in range(int(len(x) / per_symbol / PERIOD) + 1):
        times = (8 + PERIOD * period + np.arange(PERIOD)) * per_symbol
        near = slice(max(0, int(times[0] - 4 * per_symbol)), int(times[-1] + 4 * per_symbol))
        lags = np.arange(-2, 2, 1 / 8) * per_symbol
        fits = np.interp(times[:PREAMBLE] + lags[:, None], index[near], y[near]) @ preamble.conj()
        best = np.argmax(abs(fits))
        symbols = np.interp(times[PREAMBLE:] + lags[best], index[near], y[near])
        bits = (symbols * 2 * PREAMBLE / (fits[best] or 1)).view(float)
        packets.append(-bits[3233 * np.arange(CODED) % CODED])
    return np.concatenate(packets)


def decode(soft: npt.NDArray[np.float64]) -> list[bytes]:
    """Returns the packets that pass their CRC."""
    # GNU Radio writes the generators 171 and 133 backwards and in decimal.
    code = fec.cc_decoder.make(BITS, 7, 2, [79, 109], 0, -1, fec.CC_TERMINATED, False)
    # Its block holds back the last of its input, so one more packet's worth follows.
    levels = np.clip(128 + 48 * np.pad(soft, (0, CODED)), 0, 255).astype(np.uint8)
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    graph.connect(blocks.vector_source_b(levels.tolist()), fec.decoder(code, 1, 1), sink)
    graph.run()
    bits = np.array(sink.data(), np.uint8).reshape(-1, BITS) ^ shift_register(15, BITS)
    packets = [row.tobytes() for row in np.packbits(bits, axis=1)]
    return [p for p in packets if zlib.crc32(p[:524]).to_bytes(4, "big") == p[524:] and p[0] == 1]


def main(run: str, out: str, symbol_rate_hz: str = "250e3", rolloff: str = "0.35") -> None:
    x, rate_hz = message(Path(run))
    packets = decode(soft_bits(x, rate_hz / float(symbol_rate_hz), float(rolloff)))
    payloads = {int.from_bytes(p[1:4], "big"): p[12:524] for p in packets}
    length = int.from_bytes(packets[0][4:8], "big") if packets else 0
    joined = b"".join(payloads[number] for number in sorted(payloads))
    if hashlib.sha256(joined[:length]).digest() != joined[length : length + 32]:
        sys.exit(f"{len(payloads)} packets were decoded, and they are not the whole file")
    with open(out, "xb") as file:
        file.write(joined[:length])
    print(f"{len(payloads)} packets, {length} bytes, whole by their SHA-256")


if __name__ == "__main__":
    if not 3 <= len(sys.argv) <= 5:
        sys.exit(__doc__)
    main(*sys.argv[1:])
