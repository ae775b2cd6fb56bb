package dev.lockstep.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "analyze", hidden = true)
final class AnalyzeCommand {}
