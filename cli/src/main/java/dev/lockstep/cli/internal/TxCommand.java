package dev.lockstep.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "tx", hidden = true)
final class TxCommand {}
