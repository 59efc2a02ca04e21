-- Batteries that an import added or gave another rating, until their runs have been looked at again.
CREATE TABLE imported_rating (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    battery_id bigint NOT NULL REFERENCES battery
);
