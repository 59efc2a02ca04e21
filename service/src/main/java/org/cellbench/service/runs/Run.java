package org.cellbench.service.runs;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Column;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.analysis.Analysis;
import org.cellbench.diagnostics.capacity.StateOfCharge;
import org.cellbench.diagnostics.cranking.Readings;
import org.cellbench.diagnostics.pulse.TheveninFit;
import org.cellbench.diagnostics.segments.Segment;
import org.cellbench.diagnostics.segments.Throughput;
import org.cellbench.protocol.Outcome;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.UpMessage;
import org.cellbench.service.audit.AuditTarget;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.batteries.BatteryTags;
import org.cellbench.service.sites.Site;
import org.cellbench.service.testers.Tester;
import org.hibernate.annotations.ColumnTransformer;
import org.hibernate.annotations.DynamicUpdate;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** The record of one procedure on one battery, from a tester, a file or a form. */
@Entity
@DynamicUpdate
public class Run {
    /** A clock that was never set says 1970, and one that was set badly may say 2036. */
    private static final Instant EARLIEST_BELIEVABLE = Instant.parse("2001-01-01T00:00:00Z");

    private static final Duration CLOCK_LEAD_BELIEVABLE = Duration.ofMinutes(5);

    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private Long id;

    /** The tester and the boot are null for a run from a file or a form. */
    @ManyToOne
    private @Nullable Tester tester;

    private @Nullable String boot;
    /** This is the tester's name for the run, or the digest of an imported curve. */
    private String runKey;

    @ManyToOne(optional = false)
    private Site site;

    @Enumerated(EnumType.STRING)
    private RunState state;

    private boolean simulated;
    private Instant startedAt;

    @Enumerated(EnumType.STRING)
    private TimeSource timeSource;

    private Instant heardAt;
    private @Nullable Long startSeq;
    private @Nullable Integer channel;

    @Enumerated(EnumType.STRING)
    private @Nullable Procedure procedure;

    private @Nullable String tag;

    @SuppressWarnings("UnusedVariable") // Queries read it.
    private @Nullable String tagKey;

    @ManyToOne
    private @Nullable Battery battery;

    private @Nullable String commandId;
    private @Nullable String startedBy;

    @Embedded
    private @Nullable RunContext context;

    private @Nullable Integer thresholdsVersion;
    private boolean voided;
    private @Nullable Long uptimeMs;

    @ColumnTransformer(write = "?::jsonb")
    private String params;

    /** Grading asks for the parameters many times. */
    private transient @Nullable Params readParams;

    private @Nullable Long endSeq;

    @Enumerated(EnumType.STRING)
    private @Nullable Outcome outcome;

    private @Nullable String reason;
    private @Nullable String testerVerdict;

    @ColumnTransformer(write = "?::jsonb")
    private @Nullable String figures;

    /** A typed run has no samples. {@link TypedRuns} stores it. */
    private boolean typed;

    private @Nullable String instrument;
    private long missingMessages;
    private int sampleCount;

    @Column(name = "duration_s")
    private @Nullable Double durationS;

    @Embedded
    private @Nullable Totals totals;

    @Embedded
    private @Nullable PulseFit pulseFit;

    @Embedded
    private @Nullable ImportSource source;

    private @Nullable Double restVolts;
    private boolean referenceCurve;
    private @Nullable Instant samplesRemovedAt;

    /** Grading will give the run this state. The state and the result change together, so they always agree. */
    @Enumerated(EnumType.STRING)
    private @Nullable RunState pendingState;

    /** This is when grading last failed, or null. */
    private @Nullable Instant failedAt;

    protected Run() {}

    private Run(Site site, String runKey, boolean simulated, Instant now) {
        this.site = site;
        this.runKey = runKey;
        this.simulated = simulated;
        this.state = RunState.OPEN;
        this.startedAt = now;
        this.timeSource = TimeSource.RECEIPT;
        this.heardAt = now;
        this.params = "{}";
    }

    public static Run ofTester(Tester tester, String boot, String runKey, Instant receivedAt, Instant now) {
        Run run = new Run(tester.site(), runKey, tester.simulated(), now);
        run.tester = tester;
        run.boot = boot;
        run.startedAt = believedReceipt(receivedAt, now);
        return run;
    }

    public static Run imported(
            Battery battery,
            Procedure procedure,
            ImportSource source,
            String curveDigest,
            boolean simulated,
            Instant now) {
        Run run = new Run(battery.site(), curveDigest, simulated, now);
        run.linkTo(battery);
        run.procedure = procedure;
        run.outcome = Outcome.COMPLETED;
        run.pendingState = RunState.COMPLETE;
        run.source = source;
        return run;
    }

    public static boolean isBelievable(Instant time, Instant now) {
        return !time.isBefore(EARLIEST_BELIEVABLE) && !time.isAfter(now.plus(CLOCK_LEAD_BELIEVABLE));
    }

    public void date(Instant time, TimeSource by) {
        startedAt = time;
        timeSource = by;
    }

    public void markAsReference(boolean marked) {
        referenceCurve = marked;
    }

    /** Applies one message to the run, or refuses it and changes nothing. */
    public void take(UpMessage message, Instant receivedAt, Instant now) throws UnusableMessageException {
        RunBounds bounds = bounds().after(message);
        startSeq = bounds.startSeq();
        endSeq = bounds.endSeq();
        sampleCount = bounds.sampleCount();
        heardAt = now;
        if (message instanceof UpMessage.Start start) {
            takeStart(start, believedReceipt(receivedAt, now));
        } else if (message instanceof UpMessage.End end) {
            outcome = end.outcome();
            reason = end.reason();
            testerVerdict = end.testerVerdict();
            figures = JsonMapper.shared().writeValueAsString(end.figures());
        }
    }

    public RunBounds bounds() {
        return new RunBounds(runKey, startSeq, endSeq, sampleCount, samplesRemovedAt != null);
    }

    /** An edge agent's clock may be unset too, since a small computer has no clock battery. */
    private static Instant believedReceipt(Instant byEdgeClock, Instant now) {
        return byEdgeClock.isBefore(EARLIEST_BELIEVABLE) || byEdgeClock.isAfter(now) ? now : byEdgeClock;
    }

    private void takeStart(UpMessage.Start start, Instant receivedAt) {
        channel = start.channel();
        procedure = start.procedure();
        tag = start.battery();
        tagKey = tag == null ? null : Battery.keyOf(tag);
        commandId = start.command();
        uptimeMs = start.uptimeMs();
        setParams(start.params());
        simulated = simulated || start.params().flag(Params.SIMULATED, false);

        Long unixMs = start.unixMs();
        if (unixMs != null && isBelievable(Instant.ofEpochMilli(unixMs), receivedAt)) {
            date(Instant.ofEpochMilli(unixMs), TimeSource.TESTER_CLOCK);
        } else {
            requireNonNull(tester).poweredAt(requireNonNull(boot)).ifPresent(this::dateByUptime);
        }
    }

    /** Dates the run by the tester's uptime. The time of receipt of a test made offline may be days late. */
    public void dateByUptime(Instant poweredAt) {
        if (timeSource == TimeSource.RECEIPT && uptimeMs != null) {
            Instant byUptime = poweredAt.plusMillis(uptimeMs);
            startedAt = byUptime.isBefore(startedAt) ? byUptime : startedAt;
            timeSource = TimeSource.UPTIME;
        }
    }

    /** Links the run to the battery that its tag names, if it has none yet. */
    public void linkByTag(Function<String, Optional<Battery>> finder) {
        if (battery == null && tag != null) {
            finder.apply(tag).ifPresent(this::linkTo);
        }
    }

    public void linkTo(Battery known) {
        battery = known;
        if (tag == null || !Battery.keyOf(tag).equals(known.tagKey())) {
            tag = known.tag();
            tagKey = known.tagKey();
        }
    }

    /** The asset and the reference mark are cleared, since they described the other battery. */
    public void moveTo(Battery other) {
        battery = other;
        tag = other.tag();
        tagKey = other.tagKey();
        context = context().withAsset(null);
        referenceCurve = false;
    }

    public void markVoided(boolean is) {
        voided = is;
    }

    public void orderedBy(String user, RunContext ordered) {
        startedBy = user;
        context = ordered;
    }

    public void setContext(RunContext newContext) {
        context = newContext;
    }

    public void setThresholdsVersion(int version) {
        thresholdsVersion = version;
    }

    /** Returns null until the run is first graded. */
    public @Nullable Integer thresholdsVersion() {
        return thresholdsVersion;
    }

    /** A void run is kept, but affects no result and no standing. */
    public boolean voided() {
        return voided;
    }

    public RunContext context() {
        return requireNonNullElse(context, RunContext.NONE);
    }

    /** Returns null if the run was started with the tester's buttons. */
    public @Nullable String ranBy() {
        return source != null ? source.importedBy() : startedBy;
    }

    /** Marks the run as waiting to be graded, and sets the state that it will then have. */
    public void awaitGrading(RunState nextState, long lostMessages) {
        pendingState = nextState;
        missingMessages = lostMessages;
    }

    /** Moves the run to its pending state, if it has one. */
    public void enterPendingState() {
        state = requireNonNullElse(pendingState, state);
        pendingState = null;
        if (state == RunState.OPEN) {
            durationS = null;
            totals = null;
            pulseFit = null;
            restVolts = null;
        }
    }

    /** Stores the figures that every closed run has. */
    public void summarize(Curve curve, List<Segment> segments, @Nullable Analysis analysis) {
        // A vehicle's voltage may be that of a whole pack, and its own loads pull it down.
        boolean inVehicle = procedure == Procedure.VEHICLE_TEST
                || (analysis != null && !analysis.cranks().isEmpty());
        TheveninFit fit = analysis == null ? null : analysis.pulse().fit();
        restVolts = inVehicle ? null : StateOfCharge.restVoltsAtStart(segments);
        sampleCount = curve.size();
        durationS = curve.durationS();
        totals = hasCurrent() ? Totals.of(Throughput.of(segments)) : null;
        boolean wholePulse = procedure == Procedure.PULSE_TEST && isCompleted() && missingMessages == 0;
        pulseFit = wholePulse && fit != null ? PulseFit.of(fit) : null;
    }

    /** A simulated run never affects a measured test. */
    public boolean mayAffect(Run test) {
        return !simulated || test.simulated();
    }

    public boolean isCompleted() {
        return state == RunState.COMPLETE && outcome == Outcome.COMPLETED;
    }

    public String key() {
        return runKey;
    }

    public Instant heardAt() {
        return heardAt;
    }

    public long id() {
        return id;
    }

    /** A run belongs to its battery's site, wherever it was made. */
    private Site owner() {
        return battery != null ? battery.site() : site;
    }

    public boolean isVisible() {
        return owner().isVisible();
    }

    public AuditTarget auditTarget() {
        return owner().auditTarget(AuditTarget.Thing.RUN, String.valueOf(id));
    }

    /** Returns null while the run has its samples. */
    public @Nullable Instant samplesRemovedAt() {
        return samplesRemovedAt;
    }

    public @Nullable RunState pendingState() {
        return pendingState;
    }

    /** A run whose grading has failed waits for its retry instead. */
    public boolean isDueForGrading() {
        return pendingState != null && failedAt == null;
    }

    public void markFailed(@Nullable Instant time) {
        failedAt = time;
    }

    public @Nullable ImportSource source() {
        return source;
    }

    /** Returns the voltage before the first load, if the run begins with a rest. */
    public @Nullable Double restVolts() {
        return restVolts;
    }

    /** Tells whether the run's discharge is a reference curve for its battery's model. */
    public boolean referenceCurve() {
        return referenceCurve;
    }

    public @Nullable Tester tester() {
        return tester;
    }

    public @Nullable String boot() {
        return boot;
    }

    public Site site() {
        return site;
    }

    public RunState state() {
        return state;
    }

    public boolean simulated() {
        return simulated;
    }

    public Instant startedAt() {
        return startedAt;
    }

    /** Returns the start time while the run is open. */
    public Instant endedAt() {
        return startedAt.plusSeconds(Math.round(requireNonNullElse(durationS, 0.0)));
    }

    public TimeSource timeSource() {
        return timeSource;
    }

    public @Nullable Integer channel() {
        return channel;
    }

    public @Nullable Procedure procedure() {
        return procedure;
    }

    /** Returns the registered tag if there is one, and else the tag as the tester sent it. */
    public @Nullable String tag() {
        return battery != null ? battery.tag() : tag;
    }

    /** Says why no battery can have the tag that the tester sent. Returns null if one can. */
    public @Nullable String tagFlaw() {
        return battery == null && tag != null ? BatteryTags.flawOf(tag) : null;
    }

    public @Nullable Battery battery() {
        return battery;
    }

    public @Nullable String commandId() {
        return commandId;
    }

    public Params params() {
        if (readParams == null) {
            readParams = JsonMapper.shared().readValue(params, Params.class);
        }
        return readParams;
    }

    /** Without one, the samples hold zeros in its place. A load test that measures none works it out from its load. */
    public boolean hasCurrent() {
        return procedure == Procedure.LOAD_TEST || params().flag(Params.CURRENT_MEASURED, true);
    }

    /** For a run from a file. A tester says so in its start message. */
    public void markWithoutCurrent() {
        setParams(params().with(Params.CURRENT_MEASURED, false));
    }

    private void setParams(Params given) {
        params = JsonMapper.shared().writeValueAsString(given);
        readParams = null;
    }

    public @Nullable Outcome outcome() {
        return outcome;
    }

    public @Nullable String reason() {
        return reason;
    }

    public @Nullable String testerVerdict() {
        return testerVerdict;
    }

    /** Returns the figures that the tester itself reported, or that a user typed. */
    public Params figures() {
        return figures == null ? Params.NONE : JsonMapper.shared().readValue(figures, Params.class);
    }

    public boolean typed() {
        return typed;
    }

    /** Returns the instrument that a typed run was read from, if it was named. */
    public @Nullable String instrument() {
        return instrument;
    }

    /** Returns the figures of a typed run. */
    public Readings readings() {
        return JsonMapper.shared().readValue(requireNonNull(figures), Readings.class);
    }

    public @Nullable PulseFit pulseFit() {
        return pulseFit;
    }

    public long missingMessages() {
        return missingMessages;
    }

    public int sampleCount() {
        return sampleCount;
    }

    public @Nullable Double durationS() {
        return durationS;
    }

    /** Returns null while the run is open, and if it has no current. Earlier releases stored zeros for that. */
    public @Nullable Totals totals() {
        return hasCurrent() ? totals : null;
    }
}
