-- Things, their leases, the change log, and the one function that writes all three.
-- docs/architecture.md gives the reasons for this layout.

-- The state of the whole directory. Writers lock this one row, which puts them in one order.
CREATE TABLE head (
    only_row   boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    revision   bigint NOT NULL DEFAULT 0, -- rises by one with each change
    stamp      bigint NOT NULL DEFAULT 0, -- rises with each change and each renewal
    token      uuid   NOT NULL DEFAULT gen_random_uuid(), -- tells this revision from its namesake after a restore
    membership bigint NOT NULL DEFAULT 0, -- how often a Thing was added or removed
    retitled   bigint NOT NULL DEFAULT 0, -- how often a title was changed
    things     bigint NOT NULL DEFAULT 0
);
INSERT INTO head DEFAULT VALUES;

CREATE TABLE thing (
    key      bigint PRIMARY KEY, -- the revision that created it
    revision bigint NOT NULL,
    created  timestamptz NOT NULL,
    splice   integer NOT NULL, -- where in body the registration times go
    id       text COLLATE "C" NOT NULL GENERATED ALWAYS AS (doc ->> 'id') STORED,
    title    text COLLATE "C" NOT NULL GENERATED ALWAYS AS (doc ->> 'title') STORED,
    types    jsonb NOT NULL GENERATED ALWAYS AS ('[]' || coalesce(doc -> '@type', '[]')) STORED,
    owner    text, -- null if registered with authentication off
    body     bytea NOT NULL, -- the UTF-8 that is served
    doc      jsonb NOT NULL, -- the same document, to be searched
    UNIQUE (id) INCLUDE (key)
) WITH (toast_tuple_target = 8160);

-- Compressing takes longer than all else that a write does, and it would happen while head is locked.
ALTER TABLE thing ALTER body SET STORAGE EXTERNAL, ALTER doc SET STORAGE EXTERNAL;

-- A B-tree entry is limited to 2,704 bytes, so the rare long titles are found by one index and sorted on demand.
CREATE INDEX thing_by_title ON thing (title, id) WHERE octet_length(title) <= 512;
CREATE INDEX thing_with_long_title ON thing (key) WHERE octet_length(title) > 512;
CREATE INDEX thing_by_created ON thing (created, id);
-- Every search reads a GIN index's whole pending list, so those are kept short.
CREATE INDEX thing_by_type ON thing USING gin (types jsonb_path_ops) WITH (gin_pending_list_limit = 64);
CREATE INDEX thing_by_value ON thing USING gin (doc jsonb_path_ops) WITH (gin_pending_list_limit = 1024);

-- What the listing's filters and the facets need, worked out in Java. Most writes leave it as it is.
CREATE TABLE digest (
    key   bigint PRIMARY KEY,
    place point GENERATED ALWAYS AS ((terms ->> 'position')::point) STORED, -- longitude, latitude
    terms jsonb NOT NULL
) WITH (toast_tuple_target = 8160);
CREATE INDEX digest_by_term ON digest USING gin (terms jsonb_path_ops) WITH (gin_pending_list_limit = 256);
CREATE INDEX digest_by_place ON digest USING gist (place) WHERE place IS NOT NULL;

-- What a renewal changes, apart from the wide row and its indexes.
CREATE TABLE lease (
    key      bigint PRIMARY KEY,
    stamp    bigint NOT NULL,
    modified timestamptz NOT NULL,
    expires  timestamptz,
    ttl      interval,
    id       text COLLATE "C" NOT NULL
);
CREATE INDEX lease_by_stamp ON lease (stamp);
CREATE INDEX lease_by_modified ON lease (modified, id);
CREATE INDEX lease_by_expiry ON lease (expires) WHERE expires IS NOT NULL;

CREATE TABLE change (
    revision     bigint PRIMARY KEY,
    at           timestamptz NOT NULL,
    expires      timestamptz,
    follows      uuid NOT NULL, -- the token of the revision before this one
    splice       integer,
    kind         text NOT NULL CHECK (kind IN ('CREATED', 'UPDATED', 'DELETED')),
    thing_id     text COLLATE "C" NOT NULL,
    owner        text,
    types_before jsonb,
    types_after  jsonb,
    data         bytea -- the whole TD, or the merge patch of an update
) WITH (toast_tuple_target = 8160);

-- Every read goes through this view, so that a Thing is gone from its expiry on, swept or not.
-- It is written so that the planner can leave the lease out where none of its columns is asked for.
CREATE VIEW live_thing AS
SELECT thing.*, lease.stamp, lease.modified, lease.expires, lease.id AS lease_id
FROM thing LEFT JOIN lease USING (key)
WHERE NOT EXISTS (SELECT FROM lease overdue WHERE overdue.key = thing.key AND overdue.expires <= statement_timestamp());

CREATE FUNCTION expiry(modified timestamptz, ttl interval, fixed timestamptz) RETURNS timestamptz
LANGUAGE sql STABLE
RETURN CASE WHEN ttl IS NULL THEN fixed ELSE least(modified + ttl, '9999-12-31T23:59:59.999Z') END;

-- Applies a batch of writes, given as parallel arrays, and returns one row for each.
-- A write applies only if its Thing is at the expected revision, or absent if none is expected.
-- The batch is one statement, so the lock on head never waits for a client.
CREATE FUNCTION commit_writes(
    actions text[], ids text[], expected bigint[], owners text[], ttl_millis bigint[], expiries timestamptz[],
    bodies bytea[], splices integer[], digests text[], diffs bytea[], diff_splices integer[])
RETURNS TABLE (applied boolean, key bigint, revision bigint, stamp bigint, modified timestamptz, expires timestamptz)
LANGUAGE plpgsql
-- Plans are kept for a session, and must stay good when a small table grows.
SET enable_seqscan = off SET jit = off
AS $$
#variable_conflict use_column
DECLARE
    h head;
    w record;
    was record;
    kept record;
    moment timestamptz;
    ttl_given interval;
    first_stamp bigint;
    next_token uuid := gen_random_uuid();
BEGIN
    SELECT * INTO h FROM head WHERE only_row FOR UPDATE;
    moment := date_trunc('milliseconds', clock_timestamp());
    first_stamp := h.stamp;

    FOR w IN
        SELECT * FROM unnest(
            actions, ids, expected, owners, ttl_millis, expiries, bodies, splices, digests, diffs, diff_splices)
        AS given (action, id, expected, owner, ttl_millis, expires, body, splice, digest, diff, diff_splice)
    LOOP
        SELECT t.key, t.revision, t.title, t.types, t.owner, coalesce(l.expires <= moment, false) AS overdue
        INTO was FROM thing t JOIN lease l USING (key) WHERE t.id = w.id;

        applied := w.expected IS NOT DISTINCT FROM CASE WHEN NOT was.overdue THEN was.revision END;
        key := was.key;
        revision := was.revision;
        modified := moment;
        ttl_given := w.ttl_millis * interval '1 millisecond';
        expires := expiry(moment, ttl_given, w.expires);

        -- An expiry is announced before anything else happens to its id. SWEEP asks for no more than that.
        IF was.overdue OR (applied AND w.action = 'DELETE') THEN
            h.revision := h.revision + 1;
            h.stamp := h.stamp + 1;
            h.membership := h.membership + 1;
            h.things := h.things - 1;
            DELETE FROM thing WHERE key = was.key;
            DELETE FROM lease WHERE key = was.key;
            DELETE FROM digest WHERE key = was.key;
            INSERT INTO change (revision, at, follows, kind, thing_id, owner, types_before)
            VALUES (h.revision, moment, h.token, 'DELETED', w.id, was.owner, was.types);
            h.token := next_token;
            revision := h.revision;
        END IF;

        IF applied AND w.action = 'RENEW' THEN
            h.stamp := h.stamp + 1;
            UPDATE lease SET stamp = h.stamp, modified = moment, expires = expiry(moment, ttl, expires)
            WHERE key = was.key RETURNING lease.expires INTO expires;

        ELSIF applied AND w.action = 'CREATE' THEN
            h.revision := h.revision + 1;
            h.stamp := h.stamp + 1;
            h.membership := h.membership + 1;
            h.things := h.things + 1;
            INSERT INTO thing (key, revision, created, owner, splice, body, doc)
            VALUES (h.revision, h.revision, moment, w.owner, w.splice, w.body, convert_from(w.body, 'UTF8')::jsonb)
            RETURNING title, types INTO kept;
            INSERT INTO digest (key, terms) VALUES (h.revision, w.digest::jsonb);
            INSERT INTO lease (key, id, stamp, modified, ttl, expires)
            VALUES (h.revision, w.id, h.stamp, moment, ttl_given, expires);
            INSERT INTO change (revision, at, expires, follows, kind, thing_id, owner, types_after, data, splice)
            VALUES (h.revision, moment, expires, h.token, 'CREATED', w.id, w.owner, kept.types, w.body, w.splice);
            h.token := next_token;
            key := h.revision;
            revision := h.revision;

        ELSIF applied AND w.action = 'REPLACE' THEN
            h.revision := h.revision + 1;
            h.stamp := h.stamp + 1;
            UPDATE thing SET revision = h.revision, owner = w.owner, splice = w.splice, body = w.body,
                doc = convert_from(w.body, 'UTF8')::jsonb
            WHERE key = was.key RETURNING title, types INTO kept;
            UPDATE digest SET terms = w.digest::jsonb WHERE key = was.key AND terms <> w.digest::jsonb;
            UPDATE lease SET stamp = h.stamp, modified = moment, ttl = ttl_given,
                expires = expiry(moment, ttl_given, w.expires)
            WHERE key = was.key;
            INSERT INTO change (
                revision, at, expires, follows, kind, thing_id, owner, types_before, types_after, data, splice)
            VALUES (
                h.revision, moment, expires, h.token, 'UPDATED', w.id, w.owner, was.types, kept.types, w.diff,
                w.diff_splice);
            h.token := next_token;
            h.retitled := h.retitled + (kept.title <> was.title)::integer;
            revision := h.revision;
        END IF;

        stamp := h.stamp;
        RETURN NEXT;
    END LOOP;

    IF h.stamp > first_stamp THEN
        UPDATE head SET (revision, stamp, token, membership, retitled, things)
            = (h.revision, h.stamp, h.token, h.membership, h.retitled, h.things)
        WHERE only_row;
    END IF;
END
$$;

-- To be called after a restore. It moves the counters past any value that they can have had, which microseconds since
-- 1970 are, and empties the log. Older event ids then answer 410, and every replica rebuilds its memory.
CREATE FUNCTION mark_restored() RETURNS void
LANGUAGE sql
AS $$
    UPDATE head SET (revision, stamp, membership, token) = (
        SELECT greatest(revision + 1, micros), greatest(stamp + 1, micros), greatest(membership + 1, micros),
            gen_random_uuid()
        FROM (SELECT (extract(epoch FROM clock_timestamp()) * 1000000)::bigint) AS now (micros));
    DELETE FROM change;
$$;
