package org.cellbench.edge;

import java.util.List;
import org.cellbench.protocol.FirmwareStatus;
import org.cellbench.protocol.TesterStatus;
import org.jspecify.annotations.Nullable;

/** A status without its readings and times. When the gist changes, someone may be waiting to hear of it. */
record StatusGist(
        boolean online,
        @Nullable String boot,
        List<Channel> channels,
        TesterStatus.@Nullable Reply reply,
        @Nullable FirmwareStatus firmware) {
    record Channel(
            int number,
            String phase,
            @Nullable String fault,
            @Nullable Long serviceStep,
            @Nullable String run) {
        static Channel of(TesterStatus.Channel channel) {
            TesterStatus.Progress run = channel.run();
            return new Channel(
                    channel.channel(),
                    channel.phase(),
                    channel.fault(),
                    channel.serviceStep(),
                    run == null ? null : run.name());
        }
    }

    static StatusGist of(TesterStatus status) {
        return new StatusGist(
                status.online(),
                status.boot(),
                status.channels().stream().map(Channel::of).toList(),
                status.reply(),
                status.firmware());
    }
}
