-- The list of runs can be sorted by each of these. Rows that share a value share an index entry, so they cost little.
CREATE INDEX run_by_tag ON run (tag_key) WHERE tag_key IS NOT NULL;
CREATE INDEX run_by_asset ON run (asset_id) WHERE asset_id IS NOT NULL;
CREATE INDEX run_by_work_order ON run (work_order) WHERE work_order IS NOT NULL;
CREATE INDEX tester_by_name ON tester (name);

-- Only a query that names the collation can use these two. A plan for one battery's runs must never start from them.
CREATE INDEX run_by_procedure ON run (procedure COLLATE "C");
CREATE INDEX result_by_verdict ON result (verdict COLLATE "C");
