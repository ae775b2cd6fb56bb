"""Writes one tone in many containers, each with the tool that owns it: containers.py FOLDER"""
import io
import os
import sys
import tarfile

import numpy as np
import pmt
import scipy.io
from gnuradio import blocks, gr

os.chdir(sys.argv[1])
tone = 0.5 * np.exp(2j * np.pi * 0.1 * np.arange(40_000))
pairs = np.c_[tone.real, tone.imag]
counts = np.round(pairs * 32768).astype("i2")
both = np.c_[0.1 * tone.conj(), tone]

arrays = {
    "c8": tone.astype("c8"),
    "big": tone.astype(">c16"),
    "row": tone[None, :],
    "pairs": pairs.astype("f4"),
    "counts": counts,
    "planes": np.ascontiguousarray(pairs.T),
    "fortran": np.asfortranarray(counts),
    "second-column": both,
    "second-row": np.ascontiguousarray(both.T),
    "second-fortran": np.asfortranarray(both),
}
for name, array in arrays.items():
    np.save(name + ".npy", array)
    scipy.io.savemat(name + ".mat", {"x": array, "note": "text", "fs": 2000000, "fc": 915e6})
    scipy.io.savemat(name + "-packed.mat", {"Fs": 2e6, "samples": array, "fc": 915e6}, do_compression=True)
np.save("fields.npy", counts.view([("re", "<i2"), ("im", "<i2")]).ravel())
for version in (2, 3):
    with open(f"version{version}.npy", "wb") as out:
        np.lib.format.write_array(out, tone, (version, 0))
scipy.io.savemat("apart.mat", {"Q": tone.imag, "I": tone.real, "XDelta": 5e-7, "InputCenter": 915e6})
scipy.io.savemat("axis.mat", {"t": np.arange(50_000.0), "s": {"a": 1}, "y": tone, "fs": 2e6, "fc": 915e6})

for kind in ("bz2", "gz"):
    with tarfile.open(kind + ".coco", "w:" + kind) as archive:
        member = tarfile.TarInfo("tmp/tmpfile")
        member.size, member.mtime = 8 * len(tone), 0.5
        archive.addfile(member, io.BytesIO(tone.astype("c8").tobytes()))


def tag(offset, key, value):
    made = gr.tag_t()
    made.offset, made.key, made.value = offset, pmt.intern(key), value
    return made


def meta_sink(name, source, size, kind, segment, detached):
    extra = pmt.dict_add(pmt.make_dict(), pmt.intern("rx_freq"), pmt.from_double(915e6))
    extra = pmt.dict_add(extra, pmt.intern("taps"), pmt.init_c32vector(2, [1j, 2]))
    graph = gr.top_block()
    sink = blocks.file_meta_sink(size, name, 2e6, 1, kind, True, segment, extra, detached)
    graph.connect(source, sink)
    graph.run()
    sink.close()


tags = [tag(123, "burst", pmt.intern("a long label")), tag(30_000, "rx_freq", pmt.from_double(916e6))]
for place, detached in (("inline", False), ("detached", True)):
    meta_sink(place + ".cfile", blocks.vector_source_c(tone.tolist()), 8, blocks.GR_FILE_FLOAT, 10_000, detached)
    meta_sink(place + "-tags.dat", blocks.vector_source_c(tone.tolist(), tags=tags), 8, blocks.GR_FILE_FLOAT, 7001, detached)
    meta_sink(place + "-short.bin", blocks.vector_source_s(counts.ravel().tolist(), False, 2), 4, blocks.GR_FILE_SHORT, 15_000, detached)
    meta_sink(place + "-vectors.dat", blocks.vector_source_c(tone.tolist(), False, 100), 800, blocks.GR_FILE_FLOAT, 150, detached)
