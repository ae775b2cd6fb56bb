# Makes one second of a broadcast band, as input for channel.yaml and fm-to-wav.yaml.
#   lockstep graph fm-stations.yaml
# A station at +400 kHz plays 1 kHz, and one at -300 kHz plays 440 Hz.
version: 1
variables:
  output: capture.sigmf-meta
  rate: 2 MS/s

blocks:
  tone_a:  {type: signal_source, stream: real, frequency: 1 kHz, amplitude: 0.5, sample_rate: $rate}
  tone_b:  {type: signal_source, stream: real, frequency: 440 Hz, amplitude: 0.5, sample_rate: $rate}
  fm_a:    {type: fm_modulator, deviation: 75 kHz}
  fm_b:    {type: fm_modulator, deviation: 75 kHz}
  place_a: {type: frequency_shift, frequency: 400 kHz}
  place_b: {type: frequency_shift, frequency: -300 kHz}
  noise:   {type: noise_source, amplitude: -30 dB, sample_rate: $rate}
  band:    {type: add}
  level:   {type: gain, gain: 0.4}
  first:   {type: head, samples: 2M}
  out:     {type: file_sink, path: $output, format: cs8, frequency: 100 MHz}

connections:
  - tone_a -> fm_a -> place_a -> band
  - tone_b -> fm_b -> place_b -> band
  - noise -> band -> level -> first -> out
