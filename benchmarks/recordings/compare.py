#!/usr/bin/python3
"""Times `lockstep info` against chunked NumPy, and the recording commands against the file's size.

Usage: benchmarks/recordings/compare.py [GIB]

It writes a cs8 file of that size, 5 by default, and one a fifth as long, in the temporary folder.
Lockstep has a 256 MB heap and is timed as a whole command; NumPy only in its loop, in chunks of
16 MiB and, tuned, in the best cache-sized ones. The exit status is 1 if the powers disagree, or if
`info` is not twice as fast as NumPy.
"""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

LAUNCHER = Path(__file__).resolve().parents[2] / "lockstep"
PIECE_BYTES = 1 << 24
USUAL_CHUNK = 1 << 24
TUNED_CHUNKS = (1 << 16, 1 << 18, 1 << 20)


def write(path: Path, size: int) -> None:
    times = np.arange(PIECE_BYTES // 2)
    tone = 40 * np.exp(2j * np.pi * times / 16)
    values = tone.view(float) + np.random.default_rng(1).normal(0, 10, PIECE_BYTES)
    piece = np.round(values).astype("i1").tobytes()
    with path.open("wb") as file:
        for _ in range(size // PIECE_BYTES):
            file.write(piece)
        os.fsync(file.fileno())


def numpy_power(path: Path, chunk: int) -> tuple[float, float]:
    """Returns the seconds taken and the mean power in dBFS."""
    began = time.perf_counter()
    energy = 0.0
    with path.open("rb") as file:
        while data := file.read(chunk):
            values = np.frombuffer(data, "i1").astype("f4")
            energy += float(values @ values)
    return time.perf_counter() - began, 10 * math.log10(energy / 128**2 / (path.stat().st_size / 2))


def lockstep(*arguments: str | Path) -> tuple[float, str]:
    """Returns the seconds taken and the output."""
    began = time.perf_counter()
    environment = {**os.environ, "JAVA_OPTS": "-Xmx256m"}
    done = subprocess.run([LAUNCHER, *arguments], env=environment, stdout=subprocess.PIPE, text=True, check=True)
    return time.perf_counter() - began, done.stdout


def main() -> None:
    size = int(float(sys.argv[1] if len(sys.argv) > 1 else 5) * 2**30)
    lockstep("--version")
    print("| GiB | `info` | NumPy | Ratio | Tuned NumPy | Ratio | `analyze` | `convert` to cu8 |")
    print("|---" * 8 + "|")
    for length in (size // 5, size):
        with tempfile.TemporaryDirectory() as name:
            path = Path(name, "capture_8Msps.cs8")
            write(path, length)
            tuned, _ = min(numpy_power(path, chunk) for chunk in TUNED_CHUNKS)
            theirs, power = numpy_power(path, USUAL_CHUNK)
            ours, report = min(lockstep("info", path, "--json") for _ in range(2))
            if abs(json.loads(report)["mean_power_dbfs"] - power) > 0.01:
                sys.exit(f"NumPy gives {power} dBFS, but Lockstep {report}")
            analyze, _ = lockstep("analyze", path, "--out", Path(name, "analysis"))
            convert, _ = lockstep("convert", path, Path(name, "copy.cu8"))
        times = f"{ours:.2f} s | {theirs:.2f} s | {theirs / ours:.1f}× | {tuned:.2f} s | {tuned / ours:.1f}×"
        print(f"| {length / 2**30:.3g} | {times} | {analyze:.1f} s | {convert:.1f} s |", flush=True)
    sys.exit(0 if theirs / ours >= 2 else 1)


main()
