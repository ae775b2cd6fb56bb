# One-bit feedback beamforming, built by hand as a graph with a cycle.
#   lockstep graph beamforming-loop.yaml
#   od -An -f -w4 -v amplitude.f32 | head -n 60
# The output has one received amplitude for each slot. It climbs from 0.2 to the sum of the four
# channel gains, 3.4. Try --set algorithm=tracking or --set noise=3, with --force.
version: 1
variables:
  output: amplitude.f32
  algorithm: one-bit
  noise: 0.1                 # RMS, so 20 dB below the strongest transmitter
  samples: 500000            # 1000 slots of 500 samples

blocks:
  symbols: {type: symbol_source, symbol_rate: 250 kHz}
  shape:   {type: psk_modulator, samples_per_symbol: 8}
  message: {type: head, samples: $samples}

  tx0: {type: beam_transmitter, index: 0, transmitters: 4, algorithm: $algorithm}
  tx1: {type: beam_transmitter, index: 1, transmitters: 4, algorithm: $algorithm}
  tx2: {type: beam_transmitter, index: 2, transmitters: 4, algorithm: $algorithm}
  tx3: {type: beam_transmitter, index: 3, transmitters: 4, algorithm: $algorithm}

  path0: {type: channel, gain: 1.0, phase: 0 deg}
  path1: {type: channel, gain: 0.9, phase: 130 deg}
  path2: {type: channel, gain: 0.8, phase: -160 deg}
  path3: {type: channel, gain: 0.7, phase: -40 deg}
  noise: {type: noise_source, amplitude: $noise, sample_rate: 2 MS/s}
  air:   {type: add}

  estimate: {type: slot_amplitude}
  control:  {type: beam_controller, transmitters: 4, algorithm: $algorithm}
  link:     {type: delay, samples: 1}     # The answer to one slot steers the next.
  log:      {type: file_sink, path: $output}

connections:
  - symbols -> shape -> message
  - message -> tx0 -> path0 -> air
  - message -> tx1 -> path1 -> air
  - message -> tx2 -> path2 -> air
  - message -> tx3 -> path3 -> air
  - noise -> air -> estimate -> control -> link
  - message -> estimate.reference
  - estimate.amplitude -> log
  - link -> tx0.feedback
  - link -> tx1.feedback
  - link -> tx2.feedback
  - link -> tx3.feedback
