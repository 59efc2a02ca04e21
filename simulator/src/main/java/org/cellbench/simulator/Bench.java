package org.cellbench.simulator;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;

/** The firmware core and its batteries in closed loop, on simulated time. Not thread-safe. */
final class Bench {
    static final int STEP_MS = 10;

    private final class Channel {
        final Sensors sensors = new Sensors(board, random);
        Circuit circuit;
        Circuit.Drive drive = Circuit.Drive.OFF;
        Circuit.Terminals terminals = new Circuit.Terminals(0, 0, 0, 0);

        Channel(BatterySpec battery) {
            circuit = new Circuit(board, battery, random);
        }
    }

    private final Board board;
    private final Random random;
    private final FirmwareCore core = new FirmwareCore();
    private final List<Channel> channels = new ArrayList<>();
    private long uptimeMs;
    private int bootRandom;

    /** One channel is simulated for each battery. The seed fixes the boot ids and all noise. */
    Bench(Board board, List<BatterySpec> batteries, long seed) {
        this.board = board;
        random = new Random(seed);
        batteries.forEach(battery -> channels.add(new Channel(battery)));
        powerUp();
    }

    /** Only the flash and the batteries stay as they were. */
    void powerUp() {
        uptimeMs = 0;
        channels.forEach(channel -> channel.drive = Circuit.Drive.OFF);
        bootRandom = random.nextInt();
        core.powerUp(board, channels.size(), bootRandom);
        step();
    }

    FirmwareCore core() {
        return core;
    }

    /** As the core names it on the wire. */
    String boot() {
        return HexFormat.of().toHexDigits(bootRandom);
    }

    long uptimeMs() {
        return uptimeMs;
    }

    void clampOn(int channel, BatterySpec battery) {
        channels.get(channel).circuit = new Circuit(board, battery, random);
    }

    void cause(int channel, Fault fault) {
        channels.get(channel).circuit.suffer(fault);
    }

    /** The truth, free of the sensors' noise. */
    Circuit.Terminals terminals(int channel) {
        return channels.get(channel).terminals;
    }

    boolean isPowered(int channel) {
        return channels.get(channel).drive.power() != Circuit.Power.OFF;
    }

    /** Hands the core a command; true if that began a run. */
    boolean deliver(byte[] command) {
        int before = core.runsBegun();
        core.receiveCommand(command);
        return core.runsBegun() != before;
    }

    void step() {
        uptimeMs += STEP_MS;
        for (int i = 0; i < channels.size(); i++) {
            Channel channel = channels.get(i);
            channel.terminals = channel.circuit.advance(channel.drive, STEP_MS / 1000.0);
            core.sense(i, channel.sensors.read(channel.terminals, channel.circuit.fault()));
        }
        core.step(uptimeMs);
        for (int i = 0; i < channels.size(); i++) {
            channels.get(i).drive = core.drive(i);
        }
    }
}
