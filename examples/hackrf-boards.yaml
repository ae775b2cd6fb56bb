# Two HackRF transmitters and one receiver. Read docs/hardware.md before you transmit.
# Put in the last digits of your boards' serials, which `./lockstep devices` lists, and then:
#   ./lockstep run examples/hackrf-boards.yaml --transmit
frequency: 915 MHz
sample_rate: 8 MS/s
duration: 20 s
clock: independent  # shared, if one 10 MHz reference drives every board
message: {type: qpsk, symbol_rate: 250 kHz}
algorithm: direct
receiver: {radio: "hackrf:be0c0000", lna_gain: 16 dB, vga_gain: 16 dB}
transmitters:
  - {radio: "hackrf:be0c0001", gain: 20 dB}
  - {radio: "hackrf:be0c0002", gain: 20 dB}
