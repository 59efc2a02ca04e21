ALTER TABLE run
    ADD COLUMN figures         jsonb, -- from the end message: the tester's own count, or a calibration's correction
    ADD COLUMN pulse_r0_ohms   double precision,
    ADD COLUMN pulse_r1_ohms   double precision,
    ADD COLUMN pulse_c1_farads double precision,
    ADD COLUMN pulse_rms_volts double precision;

CREATE INDEX run_calibration ON run (tester_id, channel, started_at DESC) WHERE procedure = 'CALIBRATION';
