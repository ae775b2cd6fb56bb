package dev.lockstep.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "generate", hidden = true)
final class GenerateCommand {}
