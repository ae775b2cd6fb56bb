# Records from a HackRF to SigMF. It only receives. Ctrl-C ends it early and keeps the recording.
#   lockstep graph record-hackrf.yaml --set "frequency=433.92 MHz" --set samples=80M
version: 1
variables:
  output: recording.sigmf-meta
  radio: hackrf              # or hackrf:SERIAL, as "lockstep devices" lists it
  frequency: 100 MHz
  rate: 8 MS/s
  samples: 8M

blocks:
  antenna: {type: radio_source, radio: $radio, frequency: $frequency, sample_rate: $rate}
  first:   {type: head, samples: $samples}
  out:     {type: file_sink, path: $output, format: cs8}      # The board's own 8 bits

connections:
  - antenna -> first -> out
