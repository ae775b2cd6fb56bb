# A QPSK link to watch while it runs. It writes no file, and Ctrl-C ends it.
#   lockstep graph watch-qpsk.yaml --ui
# Try --set noise=0.5 or --set offset=20kHz.
version: 1
variables:
  noise: 0.1                 # RMS
  offset: 500 Hz             # The carrier's error

blocks:
  symbols: {type: symbol_source, symbol_rate: 125 kHz}
  shape:   {type: psk_modulator, samples_per_symbol: 8}
  pace:    throttle
  path:    {type: channel, frequency_offset: $offset}
  noise:   {type: noise_source, amplitude: $noise, sample_rate: 1 MS/s}
  air:     add
  matched: {type: rrc_filter, symbol_rate: 125 kHz}
  timing:  {type: timing_recovery, symbol_rate: 125 kHz}
  carrier: carrier_recovery
  out:     null_sink

connections:
  - symbols -> shape -> pace -> path -> air -> matched -> timing -> carrier -> out
  - noise -> air
