-- Every replica then checks its open responses. PostgreSQL sends equal signals of one transaction once.
CREATE FUNCTION signal_access() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_notify('cellbench', 'access');
    RETURN NULL;
END $$;
CREATE TRIGGER signal_access AFTER UPDATE OR DELETE ON app_user FOR EACH ROW EXECUTE FUNCTION signal_access();
CREATE TRIGGER signal_access AFTER DELETE ON api_token FOR EACH ROW EXECUTE FUNCTION signal_access();
CREATE TRIGGER signal_access AFTER DELETE ON spring_session FOR EACH ROW WHEN (OLD.principal_name IS NOT NULL)
    EXECUTE FUNCTION signal_access();

-- An entry can still never be changed, and only an old one can be removed.
DROP TRIGGER append_only ON audit;
CREATE TRIGGER append_only BEFORE UPDATE ON audit FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
CREATE TRIGGER keep_recent BEFORE DELETE ON audit FOR EACH ROW WHEN (OLD.done_at > now() - interval '90 days')
    EXECUTE FUNCTION refuse_change();
CREATE INDEX audit_done ON audit (done_at);
CREATE INDEX audit_failed_sign_in ON audit (actor, done_at) WHERE action = 'SIGN_IN_FAILED';

-- How many entries the trail lacks, and why.
CREATE TABLE audit_gap (
    reason  text PRIMARY KEY,
    entries bigint NOT NULL
);

-- A message from an earlier release has no kind. It was kept with no limit, so it is never counted or removed.
ALTER TABLE set_aside ADD COLUMN kind text;
CREATE INDEX set_aside_of_sender ON set_aside (site_id, tester_id, kind, id) WHERE kind IS NOT NULL;

CREATE TABLE set_aside_tally (
    site_id    bigint NOT NULL REFERENCES site,
    sender     text   NOT NULL, -- empty for the unknown testers for which the site had no room at all
    kind       text   NOT NULL,
    messages   bigint NOT NULL DEFAULT 0,
    bytes      bigint NOT NULL DEFAULT 0,
    no_room    bigint NOT NULL DEFAULT 0, -- messages that were dropped for want of room
    expired    bigint NOT NULL DEFAULT 0,
    dropped_at timestamptz,
    PRIMARY KEY (site_id, sender, kind)
);

-- A trigger does this, so that the tally stays right when an operator or an older replica deletes messages.
CREATE FUNCTION untally_set_aside() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    UPDATE set_aside_tally t SET messages = t.messages - g.messages, bytes = t.bytes - g.bytes
    FROM (SELECT site_id, tester_id, kind, count(*) AS messages, sum(octet_length(payload) + octet_length(reason)) AS bytes
          FROM gone WHERE kind IS NOT NULL GROUP BY 1, 2, 3) AS g
    WHERE (t.site_id, t.sender, t.kind) = (g.site_id, g.tester_id, g.kind);
    RETURN NULL;
END $$;
CREATE TRIGGER untally AFTER DELETE ON set_aside REFERENCING OLD TABLE AS gone
    FOR EACH STATEMENT EXECUTE FUNCTION untally_set_aside();
