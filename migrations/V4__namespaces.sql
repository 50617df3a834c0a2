-- Namespaces. V5 to V8 go on from here: each migration locks one existing table, so that none can deadlock with the
-- replicas that are running.

-- Locks a table for a migration. A lock that waits holds up every later query. So behind a long reader, such as a
-- backup, this gives up after a short time and tries again once that reader has ended. The time is long enough for
-- PostgreSQL to cancel an autovacuum.
CREATE FUNCTION lock_for_migration(target regclass) RETURNS void
LANGUAGE plpgsql
SET lock_timeout = '1500ms'
AS $$
DECLARE
    holders text[];
BEGIN
    LOOP
        BEGIN
            EXECUTE format('LOCK TABLE %s', target);
            RETURN;
        EXCEPTION WHEN lock_not_available THEN
            holders := ARRAY(
                SELECT virtualtransaction FROM pg_locks JOIN pg_database ON pg_database.oid = database
                WHERE relation = target AND datname = current_database());
        END;
        WHILE EXISTS (SELECT FROM pg_locks WHERE relation = target AND virtualtransaction = ANY (holders)) LOOP
            PERFORM pg_sleep(0.2);
        END LOOP;
    END LOOP;
END
$$;

-- Each namespace has the counters that head has for the whole directory. The table is empty until an admin first puts
-- a namespace, and from then on it has a row for 'default' too. Whoever writes to it holds the lock on head.
CREATE TABLE namespace (
    name        text COLLATE "C" PRIMARY KEY CHECK (name ~ '^[a-z0-9-]{1,63}$'),
    max_things  integer CHECK (max_things >= 0),
    things      bigint NOT NULL DEFAULT 0, -- with those that have expired and are not yet swept
    changes     bigint NOT NULL DEFAULT 0,
    writes      bigint NOT NULL DEFAULT 0, -- changes and renewals
    membership  bigint NOT NULL DEFAULT 0, -- how often a Thing was added, removed or moved
    retitled    bigint NOT NULL DEFAULT 0, -- how often a title was changed
    token       uuid   NOT NULL DEFAULT gen_random_uuid() -- new whenever the counters may repeat earlier values
) WITH (fillfactor = 50);

-- What reads use. While the table is empty, head has the counters of 'default'.
CREATE VIEW every_namespace AS
SELECT name, max_things, things, changes, writes, membership, retitled, token FROM namespace
UNION ALL
SELECT 'default', NULL, things, revision, stamp, membership, retitled, NULL FROM head
WHERE NOT EXISTS (SELECT FROM namespace);

SELECT lock_for_migration('change');

-- A move is an update. For those who see only its new namespace it is a creation, which needs the whole TD.
ALTER TABLE change
    ADD namespace     text COLLATE "C" NOT NULL DEFAULT 'default',
    ADD moved_from    text COLLATE "C",
    ADD moved_body    bytea,
    ADD moved_splice  integer,
    ADD moved_created timestamptz;
