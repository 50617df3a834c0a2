-- The same view, with the namespace as its last column.
CREATE OR REPLACE VIEW live_thing AS
SELECT key, revision, created, splice, thing.id, title, types, owner, body, doc,
    lease.stamp, lease.modified, lease.expires, lease.id AS lease_id, namespace
FROM thing LEFT JOIN lease USING (key)
WHERE NOT EXISTS (SELECT FROM lease overdue WHERE overdue.key = thing.key AND overdue.expires <= statement_timestamp());
