# Eight simulated transmitters on one reference clock, with ideal radios.
#   ./lockstep run examples/shared-clock.yaml
frequency: 915 MHz
sample_rate: 2 MS/s
duration: 2 s
seed: 1
clock: shared
message: {type: qpsk, symbol_rate: 250 kHz}
algorithm: tracking
air: {snr: 20 dB}
transmitters: 8
