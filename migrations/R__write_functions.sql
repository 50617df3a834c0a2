-- The current text of the functions that write under the lock on head. A change here needs a versioned migration too.

-- Adds one change to a namespace's counters.
CREATE OR REPLACE FUNCTION count_change(target text, added integer, new_title boolean) RETURNS void
LANGUAGE plpgsql
AS $$
BEGIN
    UPDATE namespace
    SET things = things + added, membership = membership + abs(added), changes = changes + 1,
        writes = writes + 1, retitled = retitled + new_title::integer
    WHERE name = target;
END
$$;

-- Applies a batch of writes, given as parallel arrays, and returns one row for each.
-- A write applies only if its Thing is at the expected revision, or absent if none is expected.
-- Without a namespace, a Thing stays where it is and a new one goes to 'default'. If the namespace does not take the
-- Thing, refusal is 'UNKNOWN', or 'FULL' and the quota.
-- The batch is one statement, so the lock on head never waits for a client.
CREATE OR REPLACE FUNCTION commit_writes(
    actions text[], ids text[], expected bigint[], owners text[], ttl_millis bigint[], expiries timestamptz[],
    bodies bytea[], splices integer[], digests text[], diffs bytea[], diff_splices integer[], namespaces text[])
RETURNS TABLE (
    applied boolean, key bigint, revision bigint, stamp bigint, modified timestamptz, expires timestamptz, refusal text)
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
    room record;
    moment timestamptz;
    ttl_given interval;
    first_stamp bigint;
    next_token uuid := gen_random_uuid();
    has_namespaces boolean;
    target text;
    moves boolean;
    renewed_in text[] := '{}';
BEGIN
    SELECT * INTO h FROM head WHERE only_row FOR UPDATE;
    has_namespaces := EXISTS (SELECT FROM namespace WHERE name = 'default');
    moment := date_trunc('milliseconds', clock_timestamp());
    first_stamp := h.stamp;
    FOR w IN
        SELECT * FROM unnest(
            actions, ids, expected, owners, ttl_millis, expiries, bodies, splices, digests, diffs, diff_splices,
            namespaces)
        AS given (action, id, expected, owner, ttl_millis, expires, body, splice, digest, diff, diff_splice, namespace)
    LOOP
        SELECT t.key, t.revision, t.title, t.types, t.owner, t.namespace,
            coalesce(l.expires <= moment, false) AS overdue
        INTO was FROM thing t JOIN lease l USING (key) WHERE t.id = w.id;
        applied := w.expected IS NOT DISTINCT FROM CASE WHEN NOT was.overdue THEN was.revision END;
        key := was.key;
        revision := was.revision;
        modified := moment;
        refusal := NULL;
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
            INSERT INTO change (revision, at, follows, kind, thing_id, owner, types_before, namespace)
            VALUES (h.revision, moment, h.token, 'DELETED', w.id, was.owner, was.types, was.namespace);
            h.token := next_token;
            revision := h.revision;
            IF has_namespaces THEN
                PERFORM count_change(was.namespace, -1, false);
            END IF;
        END IF;

        IF applied AND w.body IS NOT NULL THEN
            target := coalesce(w.namespace, CASE WHEN w.action = 'CREATE' THEN 'default' ELSE was.namespace END);
            moves := w.action = 'REPLACE' AND target <> was.namespace;
            IF (w.action = 'CREATE' OR moves) AND (has_namespaces OR target <> 'default') THEN
                SELECT max_things, things - max_things AS excess INTO room FROM namespace WHERE name = target;
                IF NOT FOUND THEN
                    refusal := 'UNKNOWN';
                ELSIF room.excess >= 0 THEN
                    -- Things that have expired take no room, swept or not.
                    IF room.excess >= (
                        SELECT count(*) FROM lease
                        WHERE expires <= moment AND (SELECT namespace FROM thing WHERE key = lease.key) = target)
                    THEN
                        refusal := 'FULL ' || room.max_things;
                    END IF;
                END IF;
                applied := refusal IS NULL;
            END IF;
        END IF;

        IF applied AND w.action = 'RENEW' THEN
            h.stamp := h.stamp + 1;
            UPDATE lease SET stamp = h.stamp, modified = moment, expires = expiry(moment, ttl, expires)
            WHERE key = was.key RETURNING lease.expires INTO expires;
            IF has_namespaces THEN
                renewed_in := renewed_in || was.namespace;
            END IF;
        ELSIF applied AND w.action = 'CREATE' THEN
            h.revision := h.revision + 1;
            h.stamp := h.stamp + 1;
            h.membership := h.membership + 1;
            h.things := h.things + 1;
            INSERT INTO thing (key, revision, created, owner, namespace, splice, body, doc)
            VALUES (
                h.revision, h.revision, moment, w.owner, target, w.splice, w.body, convert_from(w.body, 'UTF8')::jsonb)
            RETURNING title, types INTO kept;
            INSERT INTO digest (key, terms) VALUES (h.revision, w.digest::jsonb);
            INSERT INTO lease (key, id, stamp, modified, ttl, expires)
            VALUES (h.revision, w.id, h.stamp, moment, ttl_given, expires);
            INSERT INTO change (
                revision, at, expires, follows, kind, thing_id, owner, types_after, data, splice, namespace)
            VALUES (
                h.revision, moment, expires, h.token, 'CREATED', w.id, w.owner, kept.types, w.body, w.splice, target);
            h.token := next_token;
            key := h.revision;
            revision := h.revision;
            IF has_namespaces THEN
                PERFORM count_change(target, 1, false);
            END IF;
        ELSIF applied AND w.action = 'REPLACE' THEN
            h.revision := h.revision + 1;
            h.stamp := h.stamp + 1;
            UPDATE thing SET revision = h.revision, owner = w.owner, namespace = target, splice = w.splice,
                body = w.body, doc = convert_from(w.body, 'UTF8')::jsonb
            WHERE key = was.key RETURNING title, types, created INTO kept;
            UPDATE digest SET terms = w.digest::jsonb WHERE key = was.key AND terms <> w.digest::jsonb;
            UPDATE lease SET stamp = h.stamp, modified = moment, ttl = ttl_given,
                expires = expiry(moment, ttl_given, w.expires)
            WHERE key = was.key;
            INSERT INTO change (
                revision, at, expires, follows, kind, thing_id, owner, types_before, types_after, data, splice,
                namespace)
            VALUES (
                h.revision, moment, expires, h.token, 'UPDATED', w.id, w.owner, was.types, kept.types, w.diff,
                w.diff_splice, target);
            h.token := next_token;
            h.retitled := h.retitled + (kept.title <> was.title)::integer;
            revision := h.revision;
            IF moves THEN
                UPDATE change SET moved_from = was.namespace, moved_body = w.body, moved_splice = w.splice,
                    moved_created = kept.created
                WHERE revision = h.revision;
                PERFORM count_change(was.namespace, -1, false), count_change(target, 1, false);
            ELSIF has_namespaces THEN
                PERFORM count_change(target, 0, kept.title <> was.title);
            END IF;
        END IF;
        stamp := h.stamp;
        RETURN NEXT;
    END LOOP;
    -- Renewals are most of the writes, so they are counted together.
    IF renewed_in <> '{}' THEN
        UPDATE namespace SET writes = writes + cardinality(array_positions(renewed_in, name))
        WHERE name = ANY (renewed_in);
    END IF;
    IF h.stamp > first_stamp THEN
        UPDATE head SET (revision, stamp, token, membership, retitled, things)
            = (h.revision, h.stamp, h.token, h.membership, h.retitled, h.things)
        WHERE only_row;
    END IF;
END
$$;

-- What replicas of 0.1.0 call.
CREATE OR REPLACE FUNCTION commit_writes(
    actions text[], ids text[], expected bigint[], owners text[], ttl_millis bigint[], expiries timestamptz[],
    bodies bytea[], splices integer[], digests text[], diffs bytea[], diff_splices integer[])
RETURNS TABLE (applied boolean, key bigint, revision bigint, stamp bigint, modified timestamptz, expires timestamptz)
LANGUAGE sql
AS $$
    SELECT applied, key, revision, stamp, modified, expires
    FROM commit_writes($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, NULL)
$$;

-- Like require_applied of V2, and the error's detail is the refusal, if there is one.
CREATE OR REPLACE FUNCTION require_applied(applied boolean, refusal text) RETURNS boolean
LANGUAGE plpgsql
AS $$
BEGIN
    IF refusal IS NOT NULL THEN
        RAISE check_violation USING MESSAGE = 'a namespace has refused a Thing', DETAIL = refusal;
    END IF;
    RETURN require_applied(applied);
END
$$;

-- Creates a namespace or sets its quota. Returns whether it is new.
CREATE OR REPLACE FUNCTION put_namespace(target text, quota integer) RETURNS boolean
LANGUAGE plpgsql
AS $$
BEGIN
    PERFORM FROM head FOR UPDATE;
    INSERT INTO namespace (name, things) SELECT 'default', things FROM head ON CONFLICT DO NOTHING;
    UPDATE namespace SET max_things = quota WHERE name = target;
    IF FOUND THEN
        RETURN false;
    END IF;
    INSERT INTO namespace (name, max_things) VALUES (target, quota);
    RETURN true;
END
$$;

-- Deletes a namespace other than 'default'. Returns 'DELETED', 'UNKNOWN', 'HAS_THINGS' or 'HAS_SOURCES'.
CREATE OR REPLACE FUNCTION delete_namespace(target text) RETURNS text
LANGUAGE plpgsql
AS $$
BEGIN
    PERFORM FROM head FOR UPDATE;
    PERFORM FROM namespace WHERE name = target FOR UPDATE; -- waits for a source that is being added
    IF NOT FOUND THEN
        RETURN 'UNKNOWN';
    END IF;
    IF EXISTS (SELECT FROM live_thing WHERE namespace = target) THEN
        RETURN 'HAS_THINGS';
    END IF;
    IF EXISTS (SELECT FROM task WHERE kind = 'SOURCE' AND namespace_of_source(settings) = target) THEN
        RETURN 'HAS_SOURCES';
    END IF;
    -- Whatever is left has expired.
    PERFORM FROM (SELECT array_agg('SWEEP'::text) AS actions, array_agg(id) AS ids FROM thing WHERE namespace = target) t,
        commit_writes(actions, ids, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
    DELETE FROM namespace WHERE name = target AND things = 0;
    RETURN CASE WHEN FOUND THEN 'DELETED' ELSE 'HAS_THINGS' END;
END
$$;

-- To be called after a restore. It moves the counters past any value that they can have had, which microseconds since
-- 1970 are, and empties the log. Older event ids then answer 410, and every replica rebuilds its memory.
CREATE OR REPLACE FUNCTION mark_restored() RETURNS void
LANGUAGE sql
AS $$
    UPDATE head SET (revision, stamp, membership, token) = (
        SELECT greatest(revision + 1, micros), greatest(stamp + 1, micros), greatest(membership + 1, micros),
            gen_random_uuid()
        FROM (SELECT (extract(epoch FROM clock_timestamp()) * 1000000)::bigint) AS now (micros));
    UPDATE namespace SET token = gen_random_uuid();
    DELETE FROM change;
$$;
