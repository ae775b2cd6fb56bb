#!/usr/bin/python3
"""Times `lockstep simulate` against a vectorised NumPy loop of the same one-bit rule.

Usage: benchmarks/simulate/compare.py [LAUNCHER]

Lockstep is timed as a whole command, JVM start included; NumPy only in its loop. NumPy runs on
one core, both as one would first write it and at its best: float32, in place, in cache-sized
batches. The exit status is 1 if the gains disagree, or if a target is missed.
"""

import json
import math
import subprocess
import sys
import time
from pathlib import Path
from typing import Callable

import numpy as np

SIZES = (100, 1_000, 10_000, 100_000)
SLOTS = 1000
LOCKSTEP_WORK = 8_000_000_000  # transmitter-slots for each size
BATCH = 20_000  # phases in one NumPy array


def plain(transmitters: int, trials: int, slots: int, delta: float) -> float:
    """Returns the mean final gain."""
    random = np.random.default_rng(1)
    kept = random.uniform(-np.pi, np.pi, (trials, transmitters))
    best = np.abs(np.exp(1j * kept).sum(axis=1))
    for _ in range(slots - 1):
        tried = kept + random.uniform(-delta, delta, kept.shape)
        amplitude = np.abs(np.exp(1j * tried).sum(axis=1))
        better = amplitude > best
        kept[better] = tried[better]
        best = np.maximum(best, amplitude)
    return float(best.mean()) / transmitters


def tuned(transmitters: int, trials: int, slots: int, delta: float) -> float:
    """Returns the mean final gain."""
    random = np.random.Generator(np.random.SFC64(1))
    kept = random.uniform(-np.pi, np.pi, (trials, transmitters)).astype(np.float32)
    tried, part = np.empty_like(kept), np.empty_like(kept)
    best = np.hypot(np.cos(kept).sum(axis=1), np.sin(kept).sum(axis=1))
    for _ in range(slots - 1):
        random.random(out=tried, dtype=np.float32)
        tried -= 0.5
        tried *= 2 * delta
        tried += kept
        real = np.cos(tried, out=part).sum(axis=1)
        amplitude = np.hypot(real, np.sin(tried, out=part).sum(axis=1))
        better = amplitude > best
        kept[better] = tried[better]
        best = np.maximum(best, amplitude)
    return float(best.mean()) / transmitters


def time_numpy(
    loop: Callable[[int, int, int, float], float], transmitters: int, slots: int, delta: float
) -> tuple[float, float]:
    """Returns transmitter-slots a second, and the gain."""
    trials = max(1, BATCH // transmitters)
    start = time.perf_counter()
    gain = loop(transmitters, trials, slots, delta)
    return transmitters * trials * slots / (time.perf_counter() - start), gain


def time_lockstep(launcher: str, transmitters: int, delta: float) -> tuple[float, float]:
    """Returns transmitter-slots a second, and the gain."""
    trials = LOCKSTEP_WORK // (transmitters * SLOTS)
    command = [launcher, "simulate", "--algorithm=one-bit", f"--perturbation=uniform:{delta}"]
    command += [f"--transmitters={transmitters}", f"--slots={SLOTS}", f"--trials={trials}", "--json"]
    start = time.perf_counter()
    output = subprocess.run(command, check=True, capture_output=True).stdout
    return LOCKSTEP_WORK / (time.perf_counter() - start), json.loads(output)["mean_gain"][-1]


def main() -> int:
    """Prints one row for each size."""
    launcher = sys.argv[1] if len(sys.argv) > 1 else str(Path(__file__).resolve().parents[2] / "lockstep")
    subprocess.run([launcher, "--version"], check=True)
    print("Millions of transmitter-slots a second")
    print("       N  Lockstep  NumPy  ratio  tuned NumPy  ratio  gain, Lockstep and NumPy")
    faults = []
    rates = []
    for size in SIZES:
        delta = 2 / math.sqrt(size)
        ours, gain = time_lockstep(launcher, size, delta)
        usual, _ = time_numpy(plain, size, SLOTS // 5, delta)
        best, expected = time_numpy(tuned, size, SLOTS, delta)
        rates.append(ours)
        print(
            f"{size:8} {ours / 1e6:9.0f} {usual / 1e6:6.0f} {ours / usual:6.1f}"
            f" {best / 1e6:12.0f} {ours / best:6.1f}  {gain:.3f} {expected:.3f}"
        )
        if abs(gain - expected) > 0.02:
            faults.append(f"the gains disagree at N = {size}")
        if ours < 10 * usual:
            faults.append(f"under 10 times NumPy at N = {size}")
    if rates[-1] < max(rates) / 2:
        faults.append("the cost grows faster than N")
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
