package dev.lockstep.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "theory", hidden = true)
final class TheoryCommand {}
