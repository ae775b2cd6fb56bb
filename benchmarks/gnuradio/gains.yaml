# Ten complex gains in a row. Each is a pass of its own over the samples.
variables: {input: noise.cf32, samples: 100000000}
blocks:
  source: {type: file_source, path: $input, sample_rate: 8 MS/s, repeat: true}
  first: {type: head, samples: $samples}
  gain0: {type: gain, gain: 0.8, phase: 0.1}
  gain1: {type: gain, gain: 1.25, phase: 0.2}
  gain2: {type: gain, gain: 0.8, phase: 0.3}
  gain3: {type: gain, gain: 1.25, phase: 0.4}
  gain4: {type: gain, gain: 0.8, phase: 0.5}
  gain5: {type: gain, gain: 1.25, phase: 0.6}
  gain6: {type: gain, gain: 0.8, phase: 0.7}
  gain7: {type: gain, gain: 1.25, phase: 0.8}
  gain8: {type: gain, gain: 0.8, phase: 0.9}
  gain9: {type: gain, gain: 1.25, phase: 1.0}
  out0: {type: null_sink}
connections:
  - source -> first -> gain0 -> gain1 -> gain2 -> gain3 -> gain4
  - gain4 -> gain5 -> gain6 -> gain7 -> gain8 -> gain9 -> out0
