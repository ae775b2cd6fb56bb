# The radios, message and algorithm of loop.yaml.
clock: independent
duration: 2 s
algorithm: tracking
transmitters: 4
