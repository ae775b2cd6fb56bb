package dev.lockstep.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "figures", hidden = true)
final class FiguresCommand {}
