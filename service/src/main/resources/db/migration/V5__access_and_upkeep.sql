-- Until now every user could do everything.
ALTER TABLE app_user
    ADD COLUMN role           text     NOT NULL DEFAULT 'ADMINISTRATOR',
    ADD COLUMN site_ids       bigint[] NOT NULL DEFAULT '{}', -- empty for all sites
    ADD COLUMN provider_login text,                           -- issuer and subject, from the first single sign-on
    ALTER COLUMN password_hash DROP NOT NULL;                 -- null for single sign-on
ALTER TABLE app_user ALTER COLUMN role DROP DEFAULT;

-- Attempts that failed or are under way. The name is hashed, since people type their password in its place.
CREATE TABLE sign_in_attempt (
    id        bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name_hash text        NOT NULL,
    address   text        NOT NULL,
    made_at   timestamptz NOT NULL
);

CREATE TABLE audit (
    id      bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    done_at timestamptz NOT NULL,
    actor   text        NOT NULL,
    action  text        NOT NULL,
    thing   text        NOT NULL,
    name    text        NOT NULL,
    site_id bigint REFERENCES site, -- null for what concerns all sites
    detail  text
);

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE 'The audit trail is only ever added to';
END $$;
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE ON audit FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

ALTER TABLE tester ADD COLUMN revoked_at timestamptz;

ALTER TABLE edge
    ADD COLUMN revoked       boolean NOT NULL DEFAULT false,
    ADD COLUMN spool_blocked boolean NOT NULL DEFAULT false;

-- By the service's clock; received_at is by the edge agent's.
ALTER TABLE set_aside ADD COLUMN kept_at timestamptz;
UPDATE set_aside SET kept_at = least(received_at, now());
ALTER TABLE set_aside ALTER COLUMN kept_at SET NOT NULL, ALTER COLUMN kept_at SET DEFAULT now();
CREATE INDEX set_aside_kept ON set_aside (kept_at);

-- Seqs that nobody need wait for. One row for each range, however long, so that a small message cannot cause much work.
CREATE TABLE hole (
    boot_id   bigint NOT NULL REFERENCES tester_boot,
    first_seq bigint NOT NULL,
    last_seq  bigint NOT NULL,
    PRIMARY KEY (boot_id, last_seq, first_seq)
);
WITH moved AS (DELETE FROM message WHERE digest IS NULL RETURNING boot_id, seq)
INSERT INTO hole SELECT boot_id, min(seq), max(seq)
FROM (SELECT *, seq - row_number() OVER (PARTITION BY boot_id ORDER BY seq) AS island FROM moved) AS numbered
GROUP BY boot_id, island;
ALTER TABLE message ALTER COLUMN digest SET NOT NULL;

-- With no row, samples are kept for good.
CREATE TABLE retention (
    only_row    boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    sample_days integer NOT NULL
);

ALTER TABLE run ADD COLUMN samples_removed_at timestamptz;
