-- Simulated batteries with the ids :first to :last, and a made-up history of 20 runs each on average.
DO $$ BEGIN PERFORM setseed((SELECT count(*) FROM battery) / 1e7); END $$;

-- The first sites and models are the commonest. The last 24 of each 2,000 batteries are the cells of a bank.
CREATE TEMPORARY TABLE made AS
SELECT *, CASE WHEN NOT cell AND id > 1 AND age_days > 900 AND random() < 0.2 THEN (random() * 400)::integer END AS retired_days_ago,
       (45 + model % 8 * 10) AS ah, (400 + model % 8 * 60) AS cca,
       (0.03 + model % 7 * 0.009) * (0.5 + random()) AS loss_per_year, 0.98 + 0.1 * random() AS new_share,
       CASE WHEN cell THEN 'Substation ' || (id - 1) / 2000
            ELSE (ARRAY['Truck ', 'Van ', 'Ônibus ', 'Tractor '])[1 + id / 2 % 4] || id / 2 END AS asset,
       CASE id % 50 WHEN 0 THEN 0 WHEN 1 THEN 40 ELSE 20 + (id % 2 * 2 - 1) * (id / 2 % 10) END AS runs
FROM (SELECT id, 'B-' || lpad(id::text, 7, '0') AS tag, cell, (40 * random() ^ 1.5)::integer AS model,
             CASE WHEN cell THEN (id - 1) / 2000 % 50 WHEN id = 1 THEN 10 ELSE floor(50 * (id / 2 * 0.618034 % 1) ^ 1.3)::integer END AS site,
             (200 + random() * 1700)::integer AS age_days, 70 * random() AS tested_days_ago
      FROM (SELECT id, (id - 1) % 2000 >= 1976 AS cell FROM generate_series(:first, :last) id) ids) b;

INSERT INTO asset (name) SELECT DISTINCT asset FROM made ON CONFLICT DO NOTHING;
ALTER TABLE made ADD asset_id bigint;
UPDATE made SET asset_id = a.id FROM asset a WHERE a.name = made.asset;

-- Most vehicles have two batteries, which are compared with each other.
INSERT INTO vehicle (site_id, name, declared, volts, wiring)
SELECT 100 + site, asset, true, 24, 'SERIES' FROM made WHERE NOT cell GROUP BY 1, 2 ON CONFLICT DO NOTHING;

-- Triggers are off for this load, but this one fills the column that searches read.
ALTER TABLE battery ENABLE ALWAYS TRIGGER searched;
INSERT INTO battery (id, tag, tag_key, site_id, chemistry, cells, rated_ah, rated_cca, cca_standard, simulated, created_at,
                     make, model, model_key, asset_id, installed_on, warranty_months, retired_on, retired_because, price, status)
SELECT id, tag, lower(tag), 100 + site, (ARRAY['FLOODED', 'EFB', 'AGM'])[1 + model % 3], 6, ah, cca, 'SAE', true,
       now() - make_interval(days => age_days),
       (ARRAY['Fictiva', 'Exemplar', 'Notional', 'Imaginária', 'Supposed', 'Madeup', 'Pretend', 'Unreal'])[1 + model % 8],
       'M' || model || '-' || ah, 'm' || model || ah, asset_id, current_date - age_days, 24,
       current_date - retired_days_ago, CASE WHEN retired_days_ago IS NOT NULL THEN 'Worn out' END, 2 * ah,
       CASE WHEN cell THEN 'IN_SERVICE' WHEN id % 100 = 50 THEN 'STOCK' WHEN id % 100 = 51 THEN 'CUSTOMER' ELSE 'IN_SERVICE' END
FROM made;

INSERT INTO standing_due (battery_id) SELECT id FROM made;

INSERT INTO fitting (battery_id, asset_id, fitted_at) SELECT id, asset_id, now() - make_interval(days => age_days) FROM made;

INSERT INTO bank (id, name, name_key) SELECT id / 2000, asset, lower(asset) FROM made WHERE id % 2000 = 0;

INSERT INTO bank_cell SELECT bank.id, (made.id - 1) % 2000 - 1975, made.id FROM made JOIN bank ON name = asset WHERE cell;

INSERT INTO cell_reading
SELECT id, current_date - 90 * round, measure, usual * (1 + scatter * random()), now()
FROM made, generate_series(1, 4) round, (VALUES ('FLOAT_VOLTS', 13.5, 0.005), ('METER_OHMS', 0.004, 0.1)) m (measure, usual, scatter)
WHERE cell;

DO $$ BEGIN PERFORM renew_round_spreads(id, '-infinity', 'infinity') FROM bank; END $$;

CREATE TEMPORARY TABLE made_run AS
SELECT (SELECT max(id) FROM run) + row_number() OVER (ORDER BY days_ago DESC) AS id, r.*,
       now() - days_ago * interval '24 hours' AS at,
       CASE WHEN kind < 0.08 THEN 'CHARGE' WHEN kind < 0.1 THEN 'CAPACITY_TEST' ELSE 'LOAD_TEST' END AS procedure,
       CASE WHEN kind < 0.1 THEN NULL WHEN kind < 0.102 THEN 'INVALID' WHEN kind < 0.107 THEN 'BAD_CELL'
            WHEN kind < 0.15 THEN 'CHARGE_AND_RETEST' WHEN share * 1.05 < 0.7 THEN 'REPLACE' WHEN share < 0.8 THEN 'MARGINAL'
            WHEN kind < 0.2 THEN 'GOOD_RECHARGE' ELSE 'GOOD' END AS verdict
FROM (SELECT id AS battery, days_ago, random() AS kind, site + 50 * floor(random() * (:testers / 50))::integer AS tester,
             new_share - loss_per_year * (age_days - days_ago) / 365 + 0.04 * (random() - 0.5) AS share
      FROM (SELECT id, site, new_share, loss_per_year, age_days, last + (age_days - 1 - last) * n / runs AS days_ago
            FROM (SELECT *, tested_days_ago + coalesce(retired_days_ago, 0) AS last FROM made) b,
                 generate_series(0, runs - 1) n) dated) r;

-- They have no samples, like runs that the retention has been over. Runs and results are stored in the order of time, so
-- that a battery's lie as far apart on the disk as real ones would.
INSERT INTO run (id, tester_id, boot, run_key, site_id, state, simulated, started_at, time_source, heard_at, start_seq, end_seq,
                 channel, procedure, tag, tag_key, battery_id, params, outcome, reason, missing_messages, sample_count,
                 duration_s, discharged_ah, discharged_wh, charged_ah, charged_wh, rest_volts, asset_id, work_order, started_by,
                 thresholds_version, samples_removed_at)
SELECT r.id, 'sim-' || tester, to_hex(days_ago::integer), r.id::text, 100 + site, 'COMPLETE', true, at, 'TESTER_CLOCK', at, 1, 19,
       0, procedure, tag, lower(tag), battery, '{}', CASE WHEN verdict = 'INVALID' THEN 'FAULT' ELSE 'COMPLETED' END,
       CASE WHEN verdict = 'INVALID' THEN 'contact_lost' END, 0, 170,
       CASE procedure WHEN 'LOAD_TEST' THEN 19 ELSE 36000 END,
       CASE procedure WHEN 'LOAD_TEST' THEN 0.5 WHEN 'CHARGE' THEN 0 ELSE ah * share END,
       CASE procedure WHEN 'LOAD_TEST' THEN 5.5 WHEN 'CHARGE' THEN 0 ELSE 12 * ah * share END,
       CASE procedure WHEN 'CHARGE' THEN ah / 2 ELSE 0 END, CASE procedure WHEN 'CHARGE' THEN 7 * ah ELSE 0 END, 12.7,
       asset_id, CASE WHEN r.id % 4 = 0 THEN 'WO-' || lpad(r.id::text, 8, '0') END,
       CASE WHEN r.id % 2 = 0 THEN (ARRAY['ana.', 'joão.', 'kim.'])[1 + r.id % 3] || site END, 1, at
FROM made_run r JOIN made b ON b.id = r.battery ORDER BY r.id;

INSERT INTO result (run_id, kind, aspect, judged_at, method, verdict, reasons, thresholds, chemistry, cells, rated_ah, rated_cca, cca_standard,
                    cca_low, cca_estimate, cca_high, charge_hours, rest_volts, temp_c, load_volts, load_amps, r0_ohms)
SELECT r.id, 'LOAD_TEST', 'CRANKING', at, 'made-up', verdict, '[]', :thresholds::jsonb, (ARRAY['FLOODED', 'EFB', 'AGM'])[1 + model % 3], 6, ah, cca, 'SAE',
       amps * 0.95, amps, amps * 1.05, CASE WHEN kind BETWEEN 0.107 AND 0.2 THEN 4 END,
       CASE verdict WHEN 'CHARGE_AND_RETEST' THEN 12.1 WHEN 'GOOD_RECHARGE' THEN 12.35 ELSE 12.7 END, 23,
       12.7 - 700 / amps, CASE WHEN amps > 0 THEN 125 END, 3 / amps
FROM made_run r JOIN made b ON b.id = r.battery, LATERAL (SELECT CASE WHEN kind >= 0.15 THEN cca * share END) measured (amps)
WHERE verdict IS NOT NULL ORDER BY r.id;

INSERT INTO result (run_id, kind, aspect, judged_at, method, verdict, capacity_share, content, chemistry, cells, rated_ah, rated_cca, cca_standard)
SELECT r.id, 'CAPACITY_TEST', 'CAPACITY', at, 'made-up', found, share,
       jsonb_build_object('verdict', found, 'reasons', '[]'::jsonb, 'measuredAh', ah * share, 'meanAmps', ah / 20.0,
                          'correctedAh', ah * share, 'lowAh', ah * share, 'highAh', ah * share, 'ratedAh', ah,
                          'limits', '{"replaceShare":0.5,"goodShare":0.6}'::jsonb),
       (ARRAY['FLOODED', 'EFB', 'AGM'])[1 + model % 3], 6, ah, cca, 'SAE'
FROM made_run r JOIN made b ON b.id = r.battery,
     LATERAL (SELECT CASE WHEN share < 0.5 THEN 'REPLACE' WHEN share < 0.6 THEN 'WATCH' ELSE 'GOOD' END) judged (found)
WHERE procedure = 'CAPACITY_TEST' ORDER BY r.id;

-- The alerts of the past. The service raises those that stand.
INSERT INTO alert (kind, subject, site_id, battery_id, cause, simulated, raised_at, cleared_at, acknowledged_by, acknowledged_at)
SELECT 'REPLACE', id::text, 100 + site, id, 'TOO_WEAK', true, at - interval '9 days', at, 'ana.' || site, at
FROM (SELECT *, now() - make_interval(days => retired_days_ago) AS at FROM made WHERE retired_days_ago IS NOT NULL) b ORDER BY at;

INSERT INTO audit (done_at, actor, action, thing, name, site_id, detail)
SELECT at, 'ana.' || tester % 50, 'STARTED', 'TESTER', 'sim-' || tester, 100 + tester % 50,
       'battery: B-' || lpad(battery::text, 7, '0')
FROM made_run WHERE id % 10 = 0;

DO $$ BEGIN
    PERFORM setval(pg_get_serial_sequence(name, 'id'), id)
    FROM (SELECT 'run', max(id) FROM run UNION SELECT 'battery', max(id) FROM battery UNION SELECT 'bank', max(id) FROM bank) last (name, id);
END $$;

DROP TABLE made, made_run;
