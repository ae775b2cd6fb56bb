# Cuts one channel out of a wide recording. fm-stations.yaml makes one to try.
#   lockstep graph channel.yaml --set input=wide.sigmf-meta --set "shift=300 kHz"
# The output's metadata has the new sample rate and centre frequency.
version: 1
variables:
  input: capture.sigmf-meta
  output: channel.sigmf-meta
  shift: -400 kHz            # Brings the channel at +400 kHz to 0 Hz.
  cutoff: 100 kHz
  decimation: 8

blocks:
  capture: {type: file_source, path: $input}
  tune:    {type: frequency_shift, frequency: $shift}
  channel: {type: low_pass, cutoff: $cutoff, decimation: $decimation}
  out:     {type: file_sink, path: $output}

connections:
  - capture -> tune -> channel -> out
