package org.cellbench.protocol;

import org.jspecify.annotations.Nullable;

/**
 * An order to a tester. A start names the boot and the uptime until which it holds, so that it expires on the tester's
 * own clock, whichever hop delayed it.
 */
public record TesterCommand(
        String id,
        String type,
        int channel,
        @Nullable String boot,
        @Nullable Long expiresUptimeMs,
        @Nullable Procedure procedure,
        @Nullable String battery,
        @Nullable Params params) {

    public static TesterCommand start(
            String id,
            int channel,
            String boot,
            long expiresUptimeMs,
            Procedure procedure,
            String battery,
            Params params) {
        return new TesterCommand(id, "start", channel, boot, expiresUptimeMs, procedure, battery, params);
    }

    public static TesterCommand stop(String id, int channel) {
        return new TesterCommand(id, "stop", channel, null, null, null, null, null);
    }
}
