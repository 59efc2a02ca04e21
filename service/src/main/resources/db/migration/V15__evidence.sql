-- Runs as they stood before or after a change, until the results that rest on them have had a second look. See Reach.
-- It has no keys but its own, since the run may be gone and no writer should wait for another.
CREATE TABLE regrading_due (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    run_id     bigint      NOT NULL,
    procedure  text        NOT NULL,
    simulated  boolean     NOT NULL,
    battery_id bigint,
    tester_id  text,
    channel    integer,
    started_at timestamptz NOT NULL,
    ended_at   timestamptz NOT NULL
);

-- When the service last failed to judge it. The sweeps pass it over until it is tried again.
ALTER TABLE run ADD COLUMN failed_at timestamptz;
CREATE INDEX run_failed ON run (battery_id) WHERE failed_at IS NOT NULL;
CREATE TRIGGER failed AFTER UPDATE OF failed_at ON run FOR EACH ROW EXECUTE FUNCTION mark_its_battery_due();

-- The corrected Ah of the earlier test that a result was held against, if there was one.
ALTER TABLE capacity_result ADD COLUMN earlier_ah double precision;

-- The same samples make one run for each battery.
DROP INDEX run_imported;
CREATE UNIQUE INDEX run_imported ON run (run_key, battery_id) WHERE tester_id IS NULL;

ALTER TABLE set_aside ADD COLUMN awaits_tester boolean NOT NULL DEFAULT false;
UPDATE set_aside SET awaits_tester = true WHERE reason LIKE 'site % has no tester %';
CREATE INDEX set_aside_awaiting ON set_aside (site_id, tester_id, id) WHERE awaits_tester;

-- A real battery's standing no longer draws on simulated runs.
INSERT INTO standing_due (battery_id)
SELECT battery_id FROM standing f JOIN battery b ON b.id = f.battery_id WHERE f.simulated AND NOT b.simulated;
