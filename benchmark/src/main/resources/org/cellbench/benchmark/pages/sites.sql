-- Fifty simulated sites, each with an edge agent and a share of the :testers testers. Site n has the id 100 + n.
INSERT INTO site (id, code, name, time_zone, simulated)
SELECT 100 + n, 'depot-' || n, 'Depot ' || n,
       (ARRAY['America/Sao_Paulo', 'America/Chicago', 'Europe/Lisbon', 'Asia/Tokyo'])[1 + n % 4], true
FROM generate_series(0, 49) n;

INSERT INTO edge (site_id, name, heard_at, backlog_messages, backlog_age_ms)
SELECT id, 'Edge agent of ' || name, now() + interval '1 hour', 0, 0 FROM site WHERE id >= 100;

-- Nothing sends their statuses, so these are dated ahead to stay fresh. One tester in five is offline.
INSERT INTO tester (id, site_id, name, password_hash, simulated, status, status_at)
SELECT 'sim-' || n, 100 + n % 50, 'Bench ' || lpad(n::text, 4, '0'), '', true,
       '{"online":true,"channels":[{"channel":0,"phase":"idle","mv":12650,"ma":0,"temp_dc":230}]}',
       now() + CASE WHEN n / 50 % 5 = 4 THEN interval '-1 day' ELSE interval '1 hour' END
FROM generate_series(0, :testers - 1) n;

INSERT INTO run (tester_id, boot, run_key, site_id, state, simulated, started_at, time_source, heard_at, channel, procedure,
                 params, outcome, missing_messages, sample_count, duration_s, discharged_ah, discharged_wh, charged_ah, charged_wh)
SELECT id, 'calibration', '1', site_id, 'COMPLETE', true, at, 'TESTER_CLOCK', at, 0, 'CALIBRATION',
       '{"quantity":"voltage"}', 'COMPLETED', 0, 0, 0, 0, 0, 0, 0
FROM (SELECT *, now() - random() * interval '380 days' AS at FROM tester WHERE site_id >= 100) t;
