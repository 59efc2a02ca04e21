package org.cellbench.edge;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.cellbench.protocol.FirmwareStatus;
import org.cellbench.protocol.FirmwareStatus.Update;
import org.cellbench.protocol.TesterCommand;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.UpdateOrders;
import org.cellbench.protocol.Uplink;
import org.cellbench.protocol.Wire;

/** Answers each status with the next step of that tester's update. The tester knows how far it is, so nothing is saved. */
final class UpdateRelay {
    private static final Duration IDLE_PERIOD = Duration.ofSeconds(10);
    private static final Duration BUSY_PERIOD = Duration.ofSeconds(2);
    /** A rollout may have been halted since, so an older leave to install is not used. */
    private static final Duration LEAVE_LIFE = Duration.ofSeconds(15);

    private static final long ORDER_LIFE_MS = 5_000;
    /** Behind a broker, anything may pass for a tester's id. */
    private static final int MOST_TESTERS = 10_000;

    private record Due(Map<String, Uplink.Update> byTester, long askedNanos) {}

    private final ServiceClient service;
    private final ImageFolder images;
    private final BiConsumer<String, byte[]> toTester;
    private final Map<String, TesterStatus> unanswered = new ConcurrentHashMap<>();
    private final Wakeup statusArrived = new Wakeup();
    private final Wakeup firstUpdatableSeen = new Wakeup();
    private volatile Due due = new Due(Map.of(), 0);
    private volatile boolean hasUpdatableTester;

    UpdateRelay(ServiceClient service, ImageFolder images, BiConsumer<String, byte[]> toTester) {
        this.service = service;
        this.images = images;
        this.toTester = toTester;
    }

    /** Never blocks. */
    void seeStatus(String tester, TesterStatus status) {
        FirmwareStatus firmware = status.firmware();
        if (firmware == null) {
            return;
        }
        if (firmware.updatable() && !hasUpdatableTester) {
            hasUpdatableTester = true;
            firstUpdatableSeen.signal();
        }
        if ((firmware.onTrial() || due.byTester().containsKey(tester)) && unanswered.size() < MOST_TESTERS) {
            unanswered.put(tester, status);
            statusArrived.signal();
        }
    }

    /** Asks the service what is due, and fetches the images for it. */
    void refresh() throws IOException, InterruptedException {
        if (hasUpdatableTester) {
            long askedNanos = System.nanoTime();
            List<Uplink.Update> updates = service.updates().updates();
            due = new Due(
                    updates.stream()
                            .collect(Collectors.toMap(Uplink.Update::tester, each -> each, (one, other) -> one)),
                    askedNanos);
            Set<String> wanted = updates.stream().map(Uplink.Update::sha256).collect(Collectors.toSet());
            images.keepOnly(wanted);
            for (String sha256 : wanted) {
                images.obtain(sha256, service::image);
            }
        }
        firstUpdatableSeen.await(due.byTester().isEmpty() ? UplinkPace.jittered(IDLE_PERIOD) : BUSY_PERIOD);
    }

    void answerSome() throws IOException, InterruptedException {
        statusArrived.await(IDLE_PERIOD);
        for (String tester : List.copyOf(unanswered.keySet())) {
            TesterStatus status = unanswered.remove(tester);
            if (status != null) {
                answerTo(tester, status).forEach(order -> toTester.accept(tester, Wire.write(order)));
            }
        }
    }

    private List<TesterCommand> answerTo(String tester, TesterStatus status) throws IOException {
        FirmwareStatus firmware = status.firmware();
        String boot = status.boot();
        Long uptimeMs = status.uptimeMs();
        if (firmware == null || boot == null || uptimeMs == null) {
            return List.of();
        }
        Update reported = firmware.update();
        // This needs no service, so that an outage cannot make a sound image fail its trial.
        if (reported != null && firmware.onTrial()) {
            return List.of(new UpdateOrders(reported.id(), boot, uptimeMs + ORDER_LIFE_MS).keep());
        }
        Due now = due;
        Uplink.Update update = now.byTester().get(tester);
        if (update == null || !firmware.quiet() || !images.holds(update.sha256())) {
            return List.of();
        }
        var orders = new UpdateOrders(update.id(), boot, uptimeMs + ORDER_LIFE_MS);
        if (reported == null || reported.id() != update.id()) {
            return List.of(orders.offer(update.board(), update.build(), update.sizeBytes()));
        }
        boolean mayInstall = update.mayInstall() && System.nanoTime() - now.askedNanos() < LEAVE_LIFE.toNanos();
        return switch (reported.state()) {
            case Update.RECEIVING -> restOfSector(orders, update, reported.received());
            case Update.RECEIVED -> mayInstall ? List.of(orders.install()) : List.of();
            default -> List.of();
        };
    }

    private List<TesterCommand> restOfSector(UpdateOrders orders, Uplink.Update update, long from) throws IOException {
        long end = Math.min(update.sizeBytes(), (from / UpdateOrders.SECTOR_BYTES + 1) * UpdateOrders.SECTOR_BYTES);
        List<TesterCommand> parts = new ArrayList<>();
        for (long offset = from; offset < end; offset += UpdateOrders.PART_BYTES) {
            int length = (int) Math.min(UpdateOrders.PART_BYTES, end - offset);
            parts.add(orders.part(offset, images.read(update.sha256(), offset, length)));
        }
        return parts;
    }
}
