# One transmitter of a beam, as a block for loop.yaml.
version: 1
variables:
  experiment: experiment.yaml
  index: 0

blocks:
  message:  {type: message_source, experiment: $experiment}
  framer:   {type: framer, experiment: $experiment, index: $index}
  precoder: {type: precoder, experiment: $experiment}
  timing:   {type: timing, experiment: $experiment}
  carrier:  {type: carrier, experiment: $experiment}
  radio:    {type: beam_radio_sink, experiment: $experiment, index: $index}
  feedback: {type: feedback_source, experiment: $experiment, index: $index}
  tracker:  {type: clock_tracker, experiment: $experiment, index: $index}
  steering: {type: steering, experiment: $experiment, index: $index}

connections:
  - message -> framer -> precoder -> timing -> carrier -> radio
  - radio -> feedback -> tracker -> steering -> precoder    # The radio asks, the tracker plans.
  - tracker -> message
  - tracker -> framer
  - tracker -> timing
  - tracker -> carrier
  - feedback -> steering -> tracker
  - feedback -> message
  - tracker.status -> feedback
