"""short.yaml as a GNU Radio script: short.py FILTER_BLOCK TAPS.f32 IN.cs8 OUT.cf32"""

import array
import math
import sys
from pathlib import Path

from gnuradio import blocks, filter as gr_filter, gr

RATE = 8e6
SHIFT_HZ = -1.1e6


def main(choice: str, taps_path: str, source: str, target: str) -> None:
    taps = list(array.array("f", Path(taps_path).read_bytes()))
    if choice == "freq_xlating_fir_filter_ccf":
        chain = [gr_filter.freq_xlating_fir_filter_ccf(8, taps, -SHIFT_HZ, RATE)]
    else:
        chain = [blocks.rotator_cc(2 * math.pi * SHIFT_HZ / RATE), getattr(gr_filter, choice)(8, taps)]
    graph = gr.top_block()
    unpack = blocks.interleaved_char_to_complex(True, 128)
    graph.connect(blocks.file_source(2, source, False), unpack, *chain, blocks.file_sink(8, target))
    graph.run()


main(*sys.argv[1:])
