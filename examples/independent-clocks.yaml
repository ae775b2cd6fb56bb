# Four simulated transmitters that behave like HackRF boards on their own crystals: they start
# milliseconds apart, sit kilohertz apart, wander, and take about 10 ms to act on feedback.
#   ./lockstep run examples/independent-clocks.yaml
frequency: 915 MHz
sample_rate: 2 MS/s
duration: 12 s
seed: 1
clock: independent
message: {type: qpsk, symbol_rate: 250 kHz}
algorithm: tracking
air:
  snr: 20 dB
  clock_error: 20 ppm
transmitters: 4
