-- An empty list of sites stood for all of them, so losing the last one granted the rest.
ALTER TABLE app_user ADD COLUMN all_sites boolean NOT NULL DEFAULT false;
UPDATE app_user SET all_sites = true WHERE site_ids = '{}';

-- Wrong passwords in the form that changes one are rationed apart from sign-ins.
ALTER TABLE sign_in_attempt ADD COLUMN of_change boolean NOT NULL DEFAULT false;

-- Forms that have made a secret, so that sending one again makes no other.
CREATE TABLE used_form (
    digest  text PRIMARY KEY,
    used_at timestamptz NOT NULL
);
