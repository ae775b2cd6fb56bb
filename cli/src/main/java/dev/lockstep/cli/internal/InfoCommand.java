package dev.lockstep.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "info", hidden = true)
final class InfoCommand {}
