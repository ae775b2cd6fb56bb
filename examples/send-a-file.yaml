# Eight weak transmitters with their own clocks deliver a file that one alone cannot.
#   lockstep run send-a-file.yaml --set message.path=photo.jpg --out runs/eight
#   lockstep run send-a-file.yaml --set message.path=photo.jpg --set transmitters=1
# The file arrives as received.bin in the run's folder.
sample_rate: 2 MS/s
transmitters: 8
clock: independent
algorithm: direct
air: {snr: -12 dB}           # For one transmitter, in each sample
message: {type: data, path: ../README.md, symbol_rate: 250 kHz}
