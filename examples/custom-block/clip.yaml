# Uses this project's block from the command line.
#   lockstep graph clip.yaml --plugin target/clipper.jar | od -An -f
version: 1
blocks:
  values: {type: array_source, stream: real, values: [-2, -0.25, 0.25, 2]}
  clip:   {type: clipper, limit: 0.5}
  out:    {type: file_sink, path: "-", format: f32}
connections:
  - values -> clip -> out
