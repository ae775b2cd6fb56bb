# One message to four transmitters, each a 16-tap delay, a frequency shift and cs8.
variables: {input: noise.cf32, samples: 100000000}
blocks:
  source: {type: file_source, path: $input, sample_rate: 8 MS/s, repeat: true}
  first: {type: head, samples: $samples}
  delay0: {type: fractional_delay, samples: 0.125}
  shift0: {type: frequency_shift, frequency: 1142857.1429 Hz}
  pack0: {type: pack, format: cs8}
  out0: {type: null_sink}
  delay1: {type: fractional_delay, samples: 0.375}
  shift1: {type: frequency_shift, frequency: -1142857.1429 Hz}
  pack1: {type: pack, format: cs8}
  out1: {type: null_sink}
  delay2: {type: fractional_delay, samples: 0.625}
  shift2: {type: frequency_shift, frequency: 2285714.2857 Hz}
  pack2: {type: pack, format: cs8}
  out2: {type: null_sink}
  delay3: {type: fractional_delay, samples: 0.875}
  shift3: {type: frequency_shift, frequency: -2285714.2857 Hz}
  pack3: {type: pack, format: cs8}
  out3: {type: null_sink}
connections:
  - source -> first
  - first -> delay0 -> shift0 -> pack0 -> out0
  - first -> delay1 -> shift1 -> pack1 -> out1
  - first -> delay2 -> shift2 -> pack2 -> out2
  - first -> delay3 -> shift3 -> pack3 -> out3
