package dev.lockstep.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "graph", hidden = true)
final class GraphCommand {}
