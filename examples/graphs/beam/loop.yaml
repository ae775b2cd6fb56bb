# The calibrated loop of `lockstep run`, built by hand, with a block of your own in one transmitter.
#   lockstep graph loop.yaml
#   tail -n 3 slots.csv
# For real radios, name an experiment that has four transmitters:
#   lockstep graph loop.yaml --set experiment=boards.yaml --transmit
# Without the block `mine`, slots.csv has the same decisions as `lockstep run experiment.yaml`.
version: 1
variables:
  experiment: experiment.yaml
  output: slots.csv

blocks:
  # Transmitter 0, block by block.
  message:  {type: message_source, experiment: $experiment}
  framer:   {type: framer, experiment: $experiment, index: 0}
  mine:     {type: fir, taps: [0, 0, 0, -0.8]}    # Late, weaker and inverted. Calibration finds out.
  precoder: {type: precoder, experiment: $experiment}
  timing:   {type: timing, experiment: $experiment}
  carrier:  {type: carrier, experiment: $experiment}
  radio:    {type: beam_radio_sink, experiment: $experiment, index: 0}
  feedback: {type: feedback_source, experiment: $experiment, index: 0}
  tracker:  {type: clock_tracker, experiment: $experiment, index: 0}
  steering: {type: steering, experiment: $experiment, index: 0}

  # The others are the same, without `mine`.
  tx1: {type: graph, path: transmitter.yaml, variables: {experiment: $experiment, index: 1}}
  tx2: {type: graph, path: transmitter.yaml, variables: {experiment: $experiment, index: 2}}
  tx3: {type: graph, path: transmitter.yaml, variables: {experiment: $experiment, index: 3}}

  # The receiver.
  antenna:    {type: beam_radio_source, experiment: $experiment}
  level:      {type: level_meter, experiment: $experiment}
  front_end:  {type: front_end, experiment: $experiment}
  deframer:   {type: deframer, experiment: $experiment}
  pilots:     {type: pilot_meter, experiment: $experiment}
  amplitude:  {type: amplitude_meter, experiment: $experiment}
  search:     {type: beacon_search, experiment: $experiment}
  controller: {type: controller, experiment: $experiment}
  link:       {type: feedback_sink, experiment: $experiment}
  log:        {type: slot_log, experiment: $experiment, path: $output}

connections:
  - message -> framer -> mine -> precoder -> timing -> carrier -> radio
  - radio -> feedback -> tracker -> steering -> precoder
  - tracker -> message
  - tracker -> framer
  - tracker -> timing
  - tracker -> carrier
  - feedback -> steering -> tracker
  - feedback -> message
  - tracker.status -> feedback

  - antenna -> front_end -> deframer
  - deframer.pilots -> pilots -> controller
  - deframer.known -> amplitude -> controller
  - front_end -> search -> controller
  - antenna -> level -> controller
  - controller -> link -> controller
  - controller.orders -> search
  - controller.gain -> antenna
  - controller.reports -> log
