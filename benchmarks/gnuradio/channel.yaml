# A cs8 file, a frequency shift, a 129-tap FIR that decimates by 8, and the magnitude squared.
variables: {input: noise.cs8, samples: 100000000}
blocks:
  source: {type: file_source, path: $input, sample_rate: 8 MS/s, repeat: true}
  first: {type: head, samples: $samples}
  tune: {type: frequency_shift, frequency: -1.1 MHz}
  channel: {type: low_pass, cutoff: 390 kHz, transition: 228 kHz, decimation: 8}  # 129 taps
  power: {type: magnitude_squared}
  out0: {type: null_sink}
connections:
  - source -> first -> tune -> channel -> power -> out0
