package dev.lockstep.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "blocks", hidden = true)
final class BlocksCommand {}
