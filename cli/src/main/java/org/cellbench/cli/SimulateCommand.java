package org.cellbench.cli;

import picocli.CommandLine.Command;

@Command(
        name = "simulate",
        description = "Run the firmware core against a battery model, faster than real time.",
        subcommands = SimulateLoadTestCommand.class)
final class SimulateCommand {}
