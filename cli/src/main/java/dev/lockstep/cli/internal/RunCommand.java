package dev.lockstep.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "run", hidden = true)
final class RunCommand {}
