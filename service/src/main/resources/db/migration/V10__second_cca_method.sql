-- A load may end with a lighter level, and a fitted factor holds for one method only.
ALTER TABLE result ADD second_level_amps double precision;

ALTER TABLE cca_factor ADD method text NOT NULL DEFAULT 'cca-two-bounds/1';
ALTER TABLE cca_factor ALTER method DROP DEFAULT;

INSERT INTO standing_due (battery_id) SELECT id FROM battery EXCEPT SELECT battery_id FROM standing_due;
