"""The graph files beside this one, as GNU Radio flowgraphs, with every choice of blocks worth trying."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from gnuradio import blocks, filter as gr_filter, gr
from scipy import signal

RATE = 8e6
Chain = list[gr.basic_block]


@dataclass(frozen=True)
class Workload:
    """`branches` gives, for a choice of blocks, the chains that the source feeds."""

    name: str
    target: float
    input_name: str
    output_suffix: str
    output_type: str
    tolerance: float
    choices: tuple[str, ...]
    branches: Callable[[str], list[Chain]]
    lead: int = 0  # How many values later than Lockstep's the outputs come.


@dataclass(frozen=True)
class Tuning:
    choice: str
    source: str = "file_source"
    buffer_items: int = 131072

    def __str__(self) -> str:
        return f"{self.source}, {self.choice}, buffers of {self.buffer_items or 'default size'}"


def rotator(shift_hz: float) -> gr.basic_block:
    return blocks.rotator_cc(2 * np.pi * shift_hz / RATE)


def turned(taps: np.ndarray, shift_hz: float) -> np.ndarray:
    return taps * np.exp(2j * np.pi * shift_hz / RATE * np.arange(len(taps)))


def transmit(choice: str) -> list[Chain]:
    """These filters lag Lockstep's delay by 7 samples, in which each shift makes whole turns."""
    chains = []
    for delay, shift_hz in zip((0.125, 0.375, 0.625, 0.875), (8e6 / 7, -8e6 / 7, 16e6 / 7, -16e6 / 7)):
        times = np.arange(16) - 7 - delay
        taps = np.sinc(times) * np.i0(7 * np.sqrt(1 - (times / 8) ** 2))
        taps /= taps.sum()
        if choice == "freq_xlating_fir_filter_ccc":
            chain = [gr_filter.freq_xlating_fir_filter_ccc(1, turned(taps, shift_hz), -shift_hz, RATE)]
        else:
            chain = [getattr(gr_filter, choice)(1, taps), rotator(shift_hz)]
        chains.append(chain + [blocks.complex_to_interleaved_char(True, 128)])
    return chains


def channel_taps() -> np.ndarray:
    return signal.firwin(129, 390e3, window=("kaiser", signal.kaiser_beta(60)), fs=RATE)


def channel(choice: str) -> list[Chain]:
    shift_hz = -1.1e6
    taps = channel_taps()
    if choice == "freq_xlating_fir_filter_ccf":
        chain = [gr_filter.freq_xlating_fir_filter_ccf(8, taps, -shift_hz, RATE)]
    elif choice == "fft_filter_ccc":
        chain = [gr_filter.fft_filter_ccc(8, turned(taps, -shift_hz)), rotator(8 * shift_hz)]
    else:
        chain = [rotator(shift_hz), getattr(gr_filter, choice)(8, taps)]
    return [[blocks.interleaved_char_to_complex(True, 128), *chain, blocks.complex_to_mag_squared()]]


def gains(choice: str) -> list[Chain]:
    factors = [(1.25 if k % 2 else 0.8) * np.exp(0.1j * (k + 1)) for k in range(10)]
    return [[getattr(blocks, choice)(factor) for factor in factors]]


WORKLOADS = (
    Workload("transmit", 6, "noise.cf32", "cs8", "i1", 1,
             ("fir_filter_ccf", "fft_filter_ccf", "freq_xlating_fir_filter_ccc"), transmit, lead=14),
    Workload("channel", 2.5, "noise.cs8", "f32", "<f4", 1e-6,
             ("fir_filter_ccf", "fft_filter_ccf", "freq_xlating_fir_filter_ccf", "fft_filter_ccc"), channel),
    Workload("gains", 5, "noise.cf32", "cf32", "<f4", 1e-6, ("multiply_const_cc",), gains),
)


def source_of(path: Path, kind: str) -> gr.basic_block:
    packed = path.suffix == ".cs8"
    if kind == "file_source":
        return blocks.file_source(2 if packed else 8, str(path), True)
    if packed:
        return blocks.vector_source_b(np.fromfile(path, "u1").tolist(), True, 2)
    return blocks.vector_source_c(np.fromfile(path, "<c8").tolist(), True)


def connect(graph: gr.top_block, chain: Chain, buffer_items: int) -> None:
    for block in chain[:-1]:
        if buffer_items:
            block.set_min_output_buffer(buffer_items)
    graph.connect(*chain)


def item_size(block: gr.basic_block) -> int:
    return int(block.output_signature().sizeof_stream_item(0))


def write_outputs(workload: Workload, tuning: Tuning, folder: Path, samples: int) -> list[Path]:
    """Runs the first samples into one file for each branch."""
    graph = gr.top_block()
    source = source_of(folder / workload.input_name, tuning.source)
    head = blocks.head(item_size(source), samples)
    graph.connect(source, head)
    paths, sinks = [], []
    for index, chain in enumerate(workload.branches(tuning.choice)):
        paths.append(folder / f"gnuradio{index}")
        sinks.append(blocks.file_sink(item_size(chain[-1]), str(paths[-1])))
        graph.connect(head, *chain, sinks[-1])
    graph.run()
    for sink in sinks:
        sink.close()
    return paths


def speed(workload: Workload, tuning: Tuning, folder: Path, seconds: float) -> float:
    """Returns the samples a second in all branches together, once the buffers have filled."""
    graph = gr.top_block()
    source = source_of(folder / workload.input_name, tuning.source)
    chains = workload.branches(tuning.choice)
    for chain in chains:
        connect(graph, [source, *chain, blocks.null_sink(item_size(chain[-1]))], tuning.buffer_items)
    graph.start()
    time.sleep(0.3)
    began, first = time.perf_counter(), source.nitems_written(0)
    time.sleep(seconds)
    samples, elapsed = source.nitems_written(0) - first, time.perf_counter() - began
    graph.stop()
    graph.wait()
    return len(chains) * samples / elapsed
