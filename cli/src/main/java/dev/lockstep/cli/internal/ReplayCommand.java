package dev.lockstep.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "replay", hidden = true)
final class ReplayCommand {}
