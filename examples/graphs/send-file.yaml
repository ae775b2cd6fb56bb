# Sends a file as packets over a simulated link with one transmitter and no feedback.
#   lockstep graph send-file.yaml --set input=photo.jpg --set output=copy.jpg
# With --set noise=2 the file does not arrive, and the graph says what is missing.
# For radios, end one graph at the framer with a radio_sink, and start another with a radio_source.
version: 1
variables:
  input: send-file.yaml
  output: received.bin
  noise: 0.5                 # RMS, which gives an Es/N0 of about 10 dB

blocks:
  file:   {type: byte_source, path: $input}
  encode: {type: packet_encoder, rounds: 2}
  frame:  {type: packet_framer, sample_rate: 2 MS/s, symbol_rate: 250 kHz}

  path:  {type: channel, phase: 70 deg, frequency_offset: 9 kHz, delay_samples: 1234}
  noise: {type: noise_source, amplitude: $noise, sample_rate: 2 MS/s}
  air:   add

  find:   {type: packet_synchroniser, symbol_rate: 250 kHz}
  decode: packet_decoder
  copy:   {type: byte_sink, path: $output}

connections:
  - file -> encode -> frame -> path -> air -> find -> decode -> copy
  - noise -> air
