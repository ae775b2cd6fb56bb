#!/usr/bin/python3
"""Compares the packet receiver with GNU Radio's decoder and with an ideal one in NumPy.

Usage: benchmarks/data/compare.py speed | errors | heap
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from gnuradio import blocks, fec, gr

BITS = 8 * 528
STEPS = BITS + 6
GENERATORS = [79, 109]  # 171 and 133 in octal, with the newest bit lowest
PACKETS = 2000
LEVELS_DB = [2.5, 3.0, 3.5, 4.0, 4.5]


def lockstep(*arguments: object) -> dict[str, float]:
    """Runs DataSpeed, and returns what it printed."""
    run = Path(__file__).resolve().parent.parent / "run"
    with tempfile.TemporaryDirectory() as folder:
        command = [str(run), "--main", "DataSpeed", folder, *map(str, arguments)]
        text = subprocess.check_output(command, text=True)
    return {name: float(value) for name, value in (row.split("\t") for row in text.splitlines())}


def gnu_radio_mbits() -> float:
    """Times cc_decoder on soft bits that are bytes already, less a graph that only moves them."""
    soft = np.random.default_rng(1).integers(0, 256, 2 * STEPS * 20).tolist()

    def seconds(decode: bool) -> float:
        graph = gr.top_block()
        chain = [blocks.vector_source_b(soft, True), blocks.head(1, 2 * STEPS * PACKETS)]
        code = fec.cc_decoder.make(BITS, 7, 2, GENERATORS, 0, -1, fec.CC_TERMINATED, False)
        if decode:
            chain.append(fec.decoder(code, 1, 1))
        graph.connect(*chain, blocks.null_sink(1))
        before = time.process_time()
        graph.run()
        return time.process_time() - before

    best = [min(seconds(decode) for _ in range(8)) for decode in (True, False)]
    return BITS * PACKETS / (best[0] - best[1]) / 1e6


def ideal_error_rate(es_n0_db: float) -> float:
    """Decodes all-zero packets by maximum likelihood, with no rounding and no synchronisation."""
    noise = np.random.default_rng(round(10 * es_n0_db))
    sigma = 10 ** (-es_n0_db / 20)
    registers = np.arange(128)
    signs = np.array([[1 - 2 * (bin(r & g).count("1") % 2) for g in GENERATORS] for r in registers])
    metrics = np.full((64, PACKETS), -np.inf)
    metrics[0] = 0
    sent = np.zeros(PACKETS)
    for _ in range(STEPS):
        soft = 1 + sigma * noise.standard_normal((2, PACKETS))
        paths = metrics[registers >> 1] + signs @ soft
        metrics = np.maximum(paths[:64], paths[64:])
        sent += soft[0] + soft[1]
    return float(np.mean(metrics[0] > sent + 1e-6))


def main(what: str) -> None:
    if what == "speed":
        results = {"GNU Radio's cc_decoder, Mbit/s": gnu_radio_mbits(), **lockstep("speed")}
    elif what == "heap":
        results = {**lockstep("heap", 200_000), **lockstep("heap", 20_000_000)}
    else:
        measured = lockstep("errors", PACKETS, *LEVELS_DB)
        print("Es/N0, dB | Ideal | Lockstep")
        for level in LEVELS_DB:
            print(f"{level} | {ideal_error_rate(level):.4f} | {measured[str(level)]:.4f}")
        return
    for name, value in results.items():
        print(f"{name}: {value:.1f}")


if __name__ == "__main__":
    if sys.argv[1:] not in (["speed"], ["errors"], ["heap"]):
        sys.exit(__doc__)
    main(sys.argv[1])
