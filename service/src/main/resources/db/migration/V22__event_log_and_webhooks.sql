-- Events that have no id yet. Each is written in the transaction of its change, and no writer waits for another.
-- An event is a copy, so that it reads the same whatever changes later. The columns of other types are null, and take no room.
CREATE TABLE event_waiting (
    site_id          bigint  NOT NULL,
    run_id           bigint,
    started_at       timestamptz,
    due_at           timestamptz,
    alert_id         bigint,
    bank_id          bigint,
    discharge_id     bigint,
    rest_volts       double precision,
    capacity_share   double precision,
    cca_estimate     real, -- in whole amps, like the next two
    cca_low          real,
    cca_high         real,
    channel          integer,
    day              date,
    simulated        boolean NOT NULL,
    voided           boolean,
    type             text    NOT NULL,
    battery          text,
    asset            text,
    bank             text,
    procedure        text,
    work_order       text,
    verdict          text,
    own_verdict      text,
    task             text,
    previous_task    text,
    cause            text,
    bank_action      text,
    alert_kind       text,
    tester           text,
    edge             text,
    limiting_cells   integer[]
);

-- Events in the order in which they were numbered. See EventNumbering.
CREATE TABLE event_log (
    id       bigint PRIMARY KEY,
    position bigint      NOT NULL, -- counts without gaps, which ids do not
    at       timestamptz NOT NULL,
    LIKE event_waiting
);
CREATE INDEX event_at_site ON event_log (site_id, id);
CREATE INDEX event_withdrawn ON event_log (run_id) WHERE type = 'RUN_WITHDRAWN';

ALTER TABLE event_waiting
    ADD turn       bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    ADD written_by xid8; -- the transaction, where its changes of one run make one event
CREATE INDEX event_of_transaction ON event_waiting (written_by, run_id) WHERE written_by IS NOT NULL;

-- The newest event of each site that the log no longer has. A reader who has not reached it has missed something.
CREATE TABLE event_horizon (
    site_id    bigint PRIMARY KEY,
    removed_id bigint NOT NULL
);

-- Each battery's task as the log last told it. See TaskEvents.
CREATE TABLE told_task (
    battery_id  bigint PRIMARY KEY,
    site_id     bigint NOT NULL,
    due_at      timestamptz,
    task        text   NOT NULL,
    cause       text   NOT NULL,
    bank_action text
);
CREATE INDEX told_task_to_come ON told_task (task, due_at) WHERE task IN ('NONE', 'RETEST');

-- The tasks that batteries have at the upgrade are no news.
INSERT INTO told_task
SELECT battery_id, site_id, due_at,
       CASE WHEN retired THEN 'RETIRED'
            WHEN task IN ('RETEST', 'NONE') AND due_at < now() THEN 'OVERDUE'
            WHEN task = 'NONE' AND due_at < now() + interval '7 days' THEN 'RETEST'
            ELSE task END,
       cause, bank_action
FROM standing;

-- Each discharge test of a bank as the log last told it. See DischargeEvents.
CREATE TABLE told_discharge (
    discharge_id bigint PRIMARY KEY,
    bank_id      bigint  NOT NULL,
    voided       boolean NOT NULL,
    figures      text -- null for a test from before the log, until its bank's next renewal
);
CREATE INDEX told_discharge_bank ON told_discharge (bank_id);
INSERT INTO told_discharge SELECT id, bank_id, voided_at IS NOT NULL FROM bank_discharge;
INSERT INTO standing_due (battery_id) SELECT battery_id FROM bank_cell WHERE position = 1 AND bank_id IN (SELECT bank_id FROM bank_discharge);

CREATE FUNCTION whole_amps(double precision) RETURNS real IMMUTABLE PARALLEL SAFE RETURN floor($1 + 0.5);

-- This runs at the commit, because a run and its result are written by several statements, in no fixed order.
-- Its plans are kept, and one that was made for a nearly empty table would read the whole table for each row of an import.
CREATE FUNCTION log_result() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
    weightiest_first CONSTANT text[] := '{RUN_GRADED, RUN_VOIDED, RUN_RESTORED, RUN_REGRADED, RUN_CORRECTED}';
    changed_run bigint;
    change      text;
    earlier     text;
BEGIN
    IF TG_TABLE_NAME = 'result' THEN
        changed_run := NEW.run_id;
        change := CASE TG_OP WHEN 'INSERT' THEN 'RUN_GRADED' ELSE 'RUN_REGRADED' END;
    ELSE
        changed_run := NEW.id;
        change := CASE WHEN NEW.voided AND NOT OLD.voided THEN 'RUN_VOIDED' WHEN OLD.voided AND NOT NEW.voided THEN 'RUN_RESTORED'
                       WHEN NEW.battery_id <> OLD.battery_id THEN 'RUN_REGRADED' ELSE 'RUN_CORRECTED' END;
    END IF;
    DELETE FROM event_waiting WHERE written_by = pg_current_xact_id() AND run_id = changed_run RETURNING type INTO earlier;
    IF array_position(weightiest_first, earlier) < array_position(weightiest_first, change) THEN
        change := earlier;
    END IF;
    INSERT INTO event_waiting (written_by, type, site_id, battery, asset, simulated, run_id, procedure, started_at, work_order,
                               voided, verdict, own_verdict, cca_estimate, cca_low, cca_high, rest_volts, capacity_share)
    SELECT pg_current_xact_id(), change, b.site_id, b.tag, (SELECT name FROM asset WHERE id = r.asset_id), r.simulated, r.id,
           r.procedure, r.started_at, r.work_order, r.voided, x.verdict, x.own_verdict,
           whole_amps(x.cca_estimate), whole_amps(x.cca_low), whole_amps(x.cca_high), x.rest_volts, x.capacity_share
    FROM result x JOIN run r ON r.id = x.run_id JOIN battery b ON b.id = r.battery_id WHERE x.run_id = changed_run;
    RETURN NULL;
END $$;
CREATE CONSTRAINT TRIGGER log_graded AFTER INSERT ON result INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION log_result();
CREATE CONSTRAINT TRIGGER log_regraded AFTER UPDATE ON result INITIALLY DEFERRED FOR EACH ROW
    WHEN ((OLD.verdict, OLD.own_verdict, whole_amps(OLD.cca_estimate), whole_amps(OLD.cca_low), whole_amps(OLD.cca_high), OLD.rest_volts, OLD.capacity_share)
          IS DISTINCT FROM
          (NEW.verdict, NEW.own_verdict, whole_amps(NEW.cca_estimate), whole_amps(NEW.cca_low), whole_amps(NEW.cca_high), NEW.rest_volts, NEW.capacity_share))
    EXECUTE FUNCTION log_result();
CREATE CONSTRAINT TRIGGER log_corrected AFTER UPDATE OF voided, battery_id, started_at, asset_id, work_order ON run
    INITIALLY DEFERRED FOR EACH ROW
    WHEN (OLD.state <> 'OPEN' AND (OLD.voided, OLD.battery_id, OLD.started_at, OLD.asset_id, OLD.work_order)
                 IS DISTINCT FROM (NEW.voided, NEW.battery_id, NEW.started_at, NEW.asset_id, NEW.work_order))
    EXECUTE FUNCTION log_result();

-- This cannot wait for the commit, since the run may be gone by then.
CREATE FUNCTION log_withdrawal() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    former run;
BEGIN
    IF TG_TABLE_NAME = 'result' THEN
        SELECT * INTO former FROM run WHERE id = OLD.run_id;
    ELSIF EXISTS (SELECT FROM result WHERE run_id = OLD.id) THEN
        former := OLD;
    END IF;
    INSERT INTO event_waiting (type, site_id, battery, asset, simulated, run_id, procedure, started_at, work_order, voided)
    SELECT 'RUN_WITHDRAWN', site_id, tag, (SELECT name FROM asset WHERE id = former.asset_id), former.simulated, former.id,
           former.procedure, former.started_at, former.work_order, former.voided
    FROM battery WHERE id = former.battery_id;
    RETURN NULL;
END $$;
CREATE TRIGGER log_withdrawn AFTER DELETE ON result FOR EACH ROW EXECUTE FUNCTION log_withdrawal();
CREATE TRIGGER log_moved AFTER UPDATE OF battery_id ON run
    FOR EACH ROW WHEN (OLD.battery_id <> NEW.battery_id) EXECUTE FUNCTION log_withdrawal();

-- This runs at the commit, because a bank's alert gets its bank after it is raised.
CREATE FUNCTION log_alert() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
    told alert;
BEGIN
    SELECT * INTO told FROM alert WHERE id = NEW.id;
    IF NOT FOUND THEN
        told := coalesce(NEW, OLD);
    END IF;
    INSERT INTO event_waiting (type, site_id, battery, asset, bank_id, bank, simulated, alert_id, alert_kind, cause, tester, channel, edge)
    VALUES (CASE WHEN TG_OP = 'INSERT' THEN 'ALERT_RAISED'
                 WHEN TG_OP = 'UPDATE' AND NEW.cleared_at IS NULL THEN 'ALERT_REOPENED' ELSE 'ALERT_CLEARED' END,
            told.site_id, (SELECT tag FROM battery WHERE id = told.battery_id),
            coalesce((SELECT name FROM vehicle WHERE id = told.vehicle_id),
                     (SELECT a.name FROM battery b JOIN asset a ON a.id = b.asset_id WHERE b.id = told.battery_id)),
            told.bank_id, (SELECT name FROM bank WHERE id = told.bank_id), told.simulated, told.id, told.kind, told.cause,
            told.tester_id, told.channel, (SELECT name FROM edge WHERE id = told.edge_id));
    RETURN NULL;
END $$;
CREATE CONSTRAINT TRIGGER log_raised AFTER INSERT ON alert INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION log_alert();
CREATE CONSTRAINT TRIGGER log_cleared AFTER UPDATE OF cleared_at ON alert INITIALLY DEFERRED
    FOR EACH ROW WHEN ((OLD.cleared_at IS NULL) <> (NEW.cleared_at IS NULL)) EXECUTE FUNCTION log_alert();
-- A vehicle that is removed takes its alerts with it.
CREATE TRIGGER log_removed AFTER DELETE ON alert FOR EACH ROW WHEN (OLD.cleared_at IS NULL) EXECUTE FUNCTION log_alert();

-- A webhook is a reader of the log, so the events that wait for it take no room of their own.
CREATE TABLE webhook (
    id            bigint GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY,
    name          text    NOT NULL,
    url           text    NOT NULL,
    site_id       bigint REFERENCES site, -- null for all
    secret        text    NOT NULL,       -- signing needs it whole, so it cannot be hashed
    state         text    NOT NULL,
    last_event_id bigint  NOT NULL,       -- all up to this were delivered or skipped, or are older than the webhook
    failures      integer NOT NULL DEFAULT 0, -- of the next event
    retry_at      timestamptz,
    lease         uuid,                   -- of the one sender that may deliver to it
    leased_until  timestamptz
);

CREATE TABLE webhook_delivery (
    id          bigint GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY,
    webhook_id  bigint      NOT NULL REFERENCES webhook ON DELETE CASCADE,
    sent_at     timestamptz NOT NULL,
    event_id    bigint, -- null for a test
    type        text        NOT NULL,
    battery     text,
    attempt     integer     NOT NULL,
    outcome     text        NOT NULL,
    status      integer,
    duration_ms integer     NOT NULL
);
CREATE INDEX webhook_delivery_newest ON webhook_delivery (webhook_id, id);
