package org.cellbench.service.bench;

import java.util.List;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.commands.ChannelView;
import org.cellbench.service.commands.Channels;
import org.cellbench.service.testers.Testers;
import org.springframework.stereotype.Service;

/** The channels that a battery's own page offers for a load test, so that a scanned label is two taps from one. */
@Service
public class QuickStart {
    private static final int MOST_OFFERED = 8;

    private final Testers testers;
    private final Channels channels;

    QuickStart(Testers testers, Channels channels) {
        this.channels = channels;
        this.testers = testers;
    }

    /** Those online at its site. Busy ones keep their place, so that a button is always where it was. */
    public List<ChannelView> channelsFor(Battery battery) {
        if (battery.retirement() != null || !BenchJob.LOAD_TEST.suits(battery)) {
            return List.of();
        }
        return channels.allOf(testers.at(battery.site())).stream()
                .filter(channel -> !channel.offline() && channel.offers(BenchJob.LOAD_TEST.wireName()))
                .limit(MOST_OFFERED)
                .toList();
    }
}
