package org.cellbench.service.models;

import org.jspecify.annotations.Nullable;

/** The typed inputs of a runtime estimate. It needs a battery or a model, and a current. */
record RuntimeQuestion(
        @Nullable String battery,
        @Nullable String model,
        @Nullable String amps,
        @Nullable String volts,
        @Nullable String cutoffVolts,
        @Nullable String usedAh) {}
