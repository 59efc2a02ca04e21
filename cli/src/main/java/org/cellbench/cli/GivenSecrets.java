package org.cellbench.cli;

import java.io.IOException;
import org.cellbench.cli.common.SecretSetting;
import org.cellbench.cli.simulate.SimulateTesters;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.setup.FirstStart;
import org.jspecify.annotations.Nullable;

/** The secrets that a service without a data folder is given. It never prints or writes them. */
record GivenSecrets(
        @Nullable String adminPassword,
        @Nullable String apiToken,
        @Nullable String edgeToken,
        @Nullable String testerPassword,
        @Nullable String virtualPassword) {
    static final String ADMIN_PASSWORD = "CELLBENCH_FIRST_ADMIN_PASSWORD";

    static GivenSecrets read() throws IOException {
        return new GivenSecrets(
                SecretSetting.read(ADMIN_PASSWORD),
                machineSecret("CELLBENCH_FIRST_API_TOKEN"),
                machineSecret("CELLBENCH_FIRST_EDGE_TOKEN"),
                machineSecret("CELLBENCH_FIRST_TESTER_PASSWORD"),
                machineSecret(SimulateTesters.PASSWORD));
    }

    /** Only a fast hash guards these, so they must be long. A tester holds no more than 128 bytes. */
    private static @Nullable String machineSecret(String name) throws IOException {
        String secret = SecretSetting.read(name);
        if (secret != null && !secret.matches("[\\w.~+/=-]{32,128}")) {
            throw new IOException(
                    name + " must be 32 to 128 random letters and digits, as from `openssl rand -hex 20`");
        }
        return secret;
    }

    /** Returns whether the database was empty. */
    boolean applyTo(FirstStart firstStart) throws Exception {
        boolean installed;
        try {
            installed = firstStart.installIfEmpty(this::plan);
        } catch (RefusedException e) {
            throw new IOException(ADMIN_PASSWORD + ": " + e.explanation(), e);
        }
        if (virtualPassword != null) {
            SimulateTesters.USUAL.forEach(id -> firstStart.keepVirtualTester(id, id, virtualPassword));
        }
        return installed;
    }

    private FirstStart.Plan plan() throws IOException {
        if (adminPassword == null) {
            throw new IOException(
                    "the database has no user yet; set " + ADMIN_PASSWORD + " or " + ADMIN_PASSWORD + "_FILE");
        }
        return Installation.plan(false, adminPassword, apiToken, edgeToken, testerPassword);
    }

    @Override
    public String toString() {
        return "given secrets";
    }
}
