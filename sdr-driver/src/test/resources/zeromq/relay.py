"""Relays a stream through GNU Radio's stock ZMQ blocks until standard input ends.

Usage: relay.py PATTERN TYPE FROM TO KEY TAGS. Each item is swapped, as GNU Radio reads its type,
for one that the test can predict: conj(x) for complex, -x for real, ~x for byte.
"""
import sys

from gnuradio import blocks, gr, zeromq

pattern, kind, source_address, sink_address, key, tags = sys.argv[1:]
size, change = {
    "complex": (gr.sizeof_gr_complex, blocks.conjugate_cc()),
    "real": (gr.sizeof_float, blocks.multiply_const_ff(-1)),
    "byte": (gr.sizeof_char, blocks.not_bb()),
}[kind]
source, sink = {
    "PUSH_PULL": (zeromq.pull_source, zeromq.push_sink),
    "PUB_SUB": (zeromq.sub_source, zeromq.pub_sink),
    "REQ_REP": (zeromq.req_source, zeromq.rep_sink),
}[pattern]
keyed = {"key": key} if key else {}
ends = source(size, 1, source_address, **keyed), sink(size, 1, sink_address, pass_tags=tags == "true", **keyed)
graph = gr.top_block()
graph.connect(ends[0], change, ends[1])
graph.start()
print("ready", flush=True)
sys.stdin.read()
