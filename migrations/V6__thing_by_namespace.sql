-- Autovacuum would not look at the new column until many rows have changed.
ANALYZE thing (namespace);

-- Apart from V5, so that reads go on while the index is built.
CREATE INDEX thing_by_namespace ON thing (namespace, id) INCLUDE (key);
