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

-- A load may end with a lighter level, and a fitted factor holds for one method only.
ALTER TABLE result ADD second_level_amps double precision;

ALTER TABLE cca_factor ADD method text NOT NULL DEFAULT 'cca-two-bounds/1';
ALTER TABLE cca_factor ALTER method DROP DEFAULT;

INSERT INTO standing_due (battery_id) SELECT id FROM battery EXCEPT SELECT battery_id FROM standing_due;
