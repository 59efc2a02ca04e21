package org.cellbench.service.models;

import org.jspecify.annotations.Nullable;

/** "How long at 12 A?", as typed. It names a battery or a model; all but the current are optional. */
record RuntimeQuestion(
        @Nullable String battery,
        @Nullable String model,
        @Nullable String amps,
        @Nullable String volts,
        @Nullable String cutoffVolts,
        @Nullable String usedAh) {}
