package dev.lockstep.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "convert", hidden = true)
final class ConvertCommand {}
