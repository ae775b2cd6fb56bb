package dev.lockstep.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "keygen", hidden = true)
final class KeygenCommand {}
