package dev.lockstep.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "air", hidden = true)
final class AirCommand {}
