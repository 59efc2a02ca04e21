-- A stop stays open until its tester confirms it or its run is over.
ALTER TABLE command
    ADD COLUMN stop_aim    jsonb,                          -- which run it is for
    ADD COLUMN stop_open   boolean NOT NULL DEFAULT false,
    ADD COLUMN run_seen_at timestamptz;                    -- when a status first showed that run since the last offer
CREATE INDEX command_open_stop ON command (tester_id) WHERE stop_open;
CREATE INDEX command_open_stop_of_edge ON command (edge_id) WHERE stop_open;
CREATE INDEX command_unanswered ON command (tester_id, issued_at) WHERE reply IS NULL;

-- Kept while the tester is offline, so that a stop pressed then knows what was running.
ALTER TABLE tester
    ADD COLUMN parting_status    jsonb,
    ADD COLUMN parting_status_at timestamptz;
