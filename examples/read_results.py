"""Reads a study with pandas, and a run's recording with NumPy.

    python3 examples/read_results.py STUDY_DIR RUN_DIR
"""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd


def mean_gains(study: Path) -> pd.DataFrame:
    """Returns the gain's mean and standard error for each combination of the varied keys."""
    runs = pd.read_csv(study / "results.csv")
    keys = list(runs.columns[: runs.columns.get_loc("seed")]) or ["status"]
    complete = runs[runs["status"] == "complete"]
    gain = "gain" if complete["gain"].notna().any() else "estimated_gain"
    return complete.groupby(keys)[gain].agg(["mean", "sem", "count"])


def part_powers(run: Path) -> dict[str, float]:
    """Returns the received power, in dB of full scale, in each annotated part of a run."""
    meta = json.loads((run / "received.sigmf-meta").read_text(encoding="utf-8"))
    samples = np.memmap(run / "received.sigmf-data", dtype="<c8", mode="r")
    powers: dict[str, float] = {}
    for note in meta["annotations"]:
        part = samples[note["core:sample_start"] :][: note.get("core:sample_count")]
        if part.size > 0:
            powers[note["core:label"]] = float(10 * np.log10(np.mean(np.abs(part) ** 2)))
    return powers


def main(arguments: list[str]) -> None:
    if len(arguments) != 2:
        sys.exit(__doc__)
    print(mean_gains(Path(arguments[0])).to_string(float_format="%.4f"), end="\n\n")
    for label, power in part_powers(Path(arguments[1])).items():
        print(f"{label:12}{power:7.1f} dBFS")


if __name__ == "__main__":
    main(sys.argv[1:])
