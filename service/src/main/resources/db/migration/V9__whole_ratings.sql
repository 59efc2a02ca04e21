-- A label may give no Ah, and may say for how many hours and to which voltage its Ah holds. A result keeps a copy.
ALTER TABLE battery
    ALTER rated_ah DROP NOT NULL,
    ADD rated_hours double precision,
    ADD end_volts_per_cell double precision,
    ADD reserve_minutes double precision;

ALTER TABLE result
    ALTER rated_ah DROP NOT NULL,
    ADD rated_hours double precision,
    ADD end_volts_per_cell double precision,
    ADD reserve_minutes double precision;

ALTER TABLE capacity_result
    ALTER rated_ah DROP NOT NULL,
    ADD rated_hours double precision,
    ADD end_volts_per_cell double precision,
    ADD reserve_minutes double precision;
