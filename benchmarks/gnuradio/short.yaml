# A cs8 file, a frequency shift and a 129-tap FIR that decimates by 8, into a file.
variables: {input: long.cs8, output: short.cf32}
blocks:
  source: {type: file_source, path: $input, sample_rate: 8 MS/s}
  tune: {type: frequency_shift, frequency: -1.1 MHz}
  channel: {type: low_pass, cutoff: 390 kHz, transition: 228 kHz, decimation: 8}  # 129 taps
  sink: {type: file_sink, path: $output}
connections:
  - source -> tune -> channel -> sink
