package dev.lockstep.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "devices", hidden = true)
final class DevicesCommand {}
