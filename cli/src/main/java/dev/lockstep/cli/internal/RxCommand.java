package dev.lockstep.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "rx", hidden = true)
final class RxCommand {}
