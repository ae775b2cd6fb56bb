# Demodulates a broadcast FM station to mono audio. fm-stations.yaml makes a recording to try.
#   lockstep graph fm-to-wav.yaml --set input=band.sigmf-meta --set "shift=300 kHz"
version: 1
variables:
  input: capture.sigmf-meta
  output: audio.wav
  shift: -400 kHz            # Brings the station at +400 kHz to 0 Hz.
  deemphasis: 75 us          # 50 us outside the Americas and South Korea

blocks:
  capture: {type: file_source, path: $input}
  tune:    {type: frequency_shift, frequency: $shift}
  station: {type: resampler, sample_rate: 240 kS/s}
  detect:  {type: fm_demodulator, deviation: 75 kHz}
  treble:  {type: deemphasis, time_constant: $deemphasis}
  mono:    {type: low_pass, cutoff: 16 kHz, decimation: 5}    # Removes the stereo pilot.
  out:     {type: file_sink, path: $output}

connections:
  - capture -> tune -> station -> detect -> treble -> mono -> out
