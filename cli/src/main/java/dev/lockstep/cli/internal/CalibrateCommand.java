package dev.lockstep.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "calibrate", hidden = true)
final class CalibrateCommand {}
