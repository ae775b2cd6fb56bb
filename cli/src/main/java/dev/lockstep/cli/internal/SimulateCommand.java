package dev.lockstep.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "simulate", hidden = true)
final class SimulateCommand {}
