-- The current text of the functions that write under the lock on head. A change here needs a versioned migration too.

DROP FUNCTION IF EXISTS count_change(text, integer, boolean);

-- Adds one change to a namespace's counters.
CREATE OR REPLACE FUNCTION count_change(target text, added integer) RETURNS void
LANGUAGE plpgsql
AS $$
BEGIN
    UPDATE namespace
    SET things = things + added, membership = membership + abs(added), changes = changes + 1, writes = writes + 1
    WHERE name = target;
END
$$;

DROP FUNCTION IF EXISTS keep_version(bigint, bytea, bigint, timestamptz, text, text, text);

-- Adds changes of one kind to the history, each with the version that it is about to end. compressed is that version's
-- text, if the writer has sent it.
CREATE OR REPLACE FUNCTION keep_versions(
    change_kind text, moment timestamptz, keys bigint[], revisions bigint[], compressed bytea[], authors text[],
    targets text[])
RETURNS void
LANGUAGE plpgsql
AS $$
BEGIN
    INSERT INTO history (
        revision, at, kind, thing_id, author, namespace, moved_from, expired,
        old_revision, old_key, old_created, old_modified, old_expires, old_owner, old_splice, old_size, old_body)
    SELECT given.revision, moment, change_kind, t.id, given.author, given.target, nullif(t.namespace, given.target),
        CASE WHEN change_kind = 'EXPIRED' THEN l.expires END,
        t.revision, t.key, t.created, coalesce(l.changed, l.modified),
        expiry(coalesce(l.changed, l.modified), l.ttl, l.expires), t.owner, t.splice, octet_length(t.body),
        coalesce(given.body, t.body)
    FROM unnest(keys, revisions, compressed, authors, targets) AS given (key, revision, body, author, target),
        LATERAL (SELECT * FROM thing WHERE key = given.key OFFSET 0) AS t,
        LATERAL (SELECT * FROM lease WHERE key = given.key OFFSET 0) AS l;
END
$$;

DROP FUNCTION IF EXISTS commit_writes(
    text[], text[], bigint[], text[], bigint[], timestamptz[], bytea[], integer[], text[], bytea[], integer[], text[]);

-- Applies a batch of writes, given as parallel arrays, and returns one row for each.
-- A write applies only if its Thing is at the expected revision, or absent if none is expected; -1 is any revision.
-- REVIVE creates a Thing again if the expected revision has expired and nothing has happened to its id since.
-- A chained write is skipped if the one before it was skipped, or did not find what it expected.
-- Without a namespace, a Thing stays where it is and a new one goes to 'default'. If the namespace does not take the
-- Thing, refusal is 'UNKNOWN', or 'FULL' and the quota.
-- The batch is one statement, so the lock on head never waits for a client.
CREATE OR REPLACE FUNCTION commit_writes(
    actions text[], ids text[], expected bigint[], owners text[], ttl_millis bigint[], expiries timestamptz[],
    bodies bytea[], splices integer[], digests text[], diffs bytea[], diff_splices integer[], namespaces text[],
    authors text[], old_bodies bytea[], chained boolean[], keeps_history boolean)
RETURNS TABLE (
    applied boolean, key bigint, revision bigint, stamp bigint, created timestamptz, modified timestamptz,
    expires timestamptz, refusal text)
LANGUAGE plpgsql
-- Plans are made once for a session, and must stay good when a small table grows. So rows are found by an index, and
-- those to update are joined by their ctid, which leaves the planner no way to read them all.
SET plan_cache_mode = force_generic_plan SET jit = off
SET enable_seqscan = off SET enable_mergejoin = off SET enable_hashjoin = off
AS $$
#variable_conflict use_column
DECLARE
    h head;
    w record;
    room record;
    moment timestamptz;
    history_time timestamptz;
    first_stamp bigint;
    first_revision bigint;
    next_token uuid := gen_random_uuid();
    has_namespaces boolean;
    old_body bytea;
    creates boolean;
    target text;
    moves boolean;
    new_titles text[]; -- the namespace of each Thing that a round has given another title
    done integer := 0;
    round_start integer;
    round_end integer;
    -- Starting a statement costs more than a row does, so creations and replacements are collected for a round.
    created_indexes integer[];
    created_keys bigint[];
    created_stamps bigint[];
    created_follows uuid[];
    created_in text[];
    replaced_indexes integer[];
    replaced_keys bigint[];
    replaced_revisions bigint[];
    replaced_stamps bigint[];
    replaced_follows uuid[];
    replaced_in text[];
    replaced_bodies bytea[];
    replaced_by text[];
BEGIN
    SELECT * INTO h FROM head WHERE only_row FOR UPDATE;
    has_namespaces := EXISTS (SELECT FROM namespace WHERE name = 'default');
    moment := date_trunc('milliseconds', clock_timestamp());
    first_stamp := h.stamp;
    first_revision := h.revision;

    -- Renewals are most of the writes, and nearly always apply. If one does not, the others are merely renewed twice.
    IF actions <@ '{RENEW}' THEN
        RETURN QUERY
            WITH renewed AS (
                UPDATE lease SET stamp = h.stamp + given.i, modified = moment, expires = expiry(moment, ttl, expires),
                    changed = coalesce(changed, modified)
                FROM unnest(ids, expected) WITH ORDINALITY AS given (id, revision, i),
                    LATERAL (
                        SELECT key, revision, created, (SELECT ctid FROM lease WHERE key = thing.key) AS lease_row
                        FROM thing WHERE id = given.id OFFSET 0) AS t
                WHERE lease.ctid = t.lease_row AND t.revision = given.revision AND (expires <= moment) IS NOT TRUE
                RETURNING true, t.key, t.revision, stamp, t.created, modified, expires, NULL::text)
            SELECT * FROM renewed WHERE (SELECT count(*) FROM renewed) = cardinality(ids) ORDER BY stamp;
        done := CASE WHEN FOUND THEN cardinality(ids) ELSE 0 END;
        IF has_namespaces THEN
            UPDATE namespace SET writes = writes + renewed.count
            FROM (SELECT (SELECT namespace FROM thing WHERE key = lease.key), count(*) FROM lease
                  WHERE stamp > h.stamp GROUP BY 1) AS renewed
            WHERE name = renewed.namespace;
        END IF;
        h.stamp := coalesce((SELECT max(stamp) FROM lease WHERE stamp > h.stamp), h.stamp);
    END IF;

    -- Reads of the history rely on its times rising with its revisions, also if the clock was set back a little.
    IF done = 0 THEN
        history_time := greatest(moment, (SELECT max(at) FROM history WHERE at < moment + interval '10 minutes'));
    END IF;

    -- Each round takes the writes up to the next repeated id, which has to see what was collected.
    WHILE done < cardinality(ids) LOOP
        round_start := done + 1;
        round_end := round_start;
        WHILE round_end < cardinality(ids) AND array_position(ids, ids[round_end + 1], round_start) > round_end LOOP
            round_end := round_end + 1;
        END LOOP;

        FOR w IN
            SELECT given.*, was.*
            FROM unnest(actions, ids, expected, chained) WITH ORDINALITY AS given (action, id, expected, chained, i)
            LEFT JOIN LATERAL (
                SELECT t.key, t.revision, t.created, t.types, t.owner, t.namespace,
                    coalesce(l.expires <= moment, false) AS overdue
                FROM thing t JOIN lease l USING (key) WHERE t.id = given.id OFFSET 0) AS was ON true
            WHERE i BETWEEN round_start AND round_end
        LOOP
            done := w.i;
            IF w.chained AND NOT applied AND refusal IS NULL THEN
                RETURN NEXT;
                CONTINUE;
            END IF;

            applied := CASE WHEN NOT w.overdue THEN coalesce(w.expected IN (w.revision, -1), false)
                ELSE w.expected IS NULL END;
            key := w.key;
            revision := w.revision;
            created := w.created;
            modified := moment;
            refusal := NULL;

            old_body := CASE WHEN w.expected IN (w.revision, -1) THEN old_bodies[done] END;
            expires := expiry(moment, ttl_millis[done] * interval '1 millisecond', expiries[done]);

            -- An expiry is announced before anything else happens to its id. SWEEP asks for no more than that.
            IF w.overdue OR (applied AND w.action = 'DELETE') THEN
                h.revision := h.revision + 1;
                h.stamp := h.stamp + 1;
                h.membership := h.membership + 1;
                h.things := h.things - 1;
                IF keeps_history THEN
                    PERFORM keep_versions(
                        CASE WHEN w.overdue THEN 'EXPIRED' ELSE 'DELETED' END, history_time, ARRAY[w.key],
                        ARRAY[h.revision], ARRAY[old_body], ARRAY[CASE WHEN NOT w.overdue THEN authors[done] END],
                        ARRAY[w.namespace]);
                END IF;
                DELETE FROM thing WHERE key = w.key;
                DELETE FROM lease WHERE key = w.key;
                DELETE FROM digest WHERE key = w.key;
                INSERT INTO change (revision, at, follows, kind, thing_id, owner, types_before, namespace)
                VALUES (h.revision, moment, h.token, 'DELETED', w.id, w.owner, w.types, w.namespace);
                h.token := next_token;
                revision := h.revision;
                IF has_namespaces THEN
                    PERFORM count_change(w.namespace, -1);
                END IF;
            END IF;

            IF w.action = 'REVIVE' THEN
                applied := w.overdue IS NOT FALSE AND (
                    SELECT kind = 'EXPIRED' AND old_revision = w.expected FROM history
                    WHERE thing_id = w.id ORDER BY revision DESC LIMIT 1) IS TRUE;
            END IF;

            creates := w.action IN ('CREATE', 'REVIVE');
            target := coalesce(namespaces[done], CASE WHEN creates THEN 'default' ELSE w.namespace END);
            moves := w.action = 'REPLACE' AND target <> w.namespace;
            IF applied AND (creates OR moves) AND (has_namespaces OR target <> 'default') THEN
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

            IF applied AND w.action = 'RENEW' THEN
                h.stamp := h.stamp + 1;
                UPDATE lease SET stamp = h.stamp, modified = moment, expires = expiry(moment, ttl, expires),
                    changed = coalesce(changed, modified)
                WHERE key = w.key RETURNING lease.expires INTO expires;
                IF has_namespaces THEN
                    UPDATE namespace SET writes = writes + 1 WHERE name = w.namespace;
                END IF;

            ELSIF applied AND creates THEN
                h.revision := h.revision + 1;
                h.stamp := h.stamp + 1;
                h.membership := h.membership + 1;
                h.things := h.things + 1;
                created_indexes := array_append(created_indexes, done);
                created_keys := array_append(created_keys, h.revision);
                created_stamps := array_append(created_stamps, h.stamp);
                created_follows := array_append(created_follows, h.token);
                created_in := array_append(created_in, target);
                h.token := next_token;
                created := moment;
                key := h.revision;
                revision := h.revision;
                IF has_namespaces THEN
                    PERFORM count_change(target, 1);
                END IF;

            ELSIF applied AND w.action = 'REPLACE' THEN
                h.revision := h.revision + 1;
                h.stamp := h.stamp + 1;
                replaced_indexes := array_append(replaced_indexes, done);
                replaced_keys := array_append(replaced_keys, w.key);
                replaced_revisions := array_append(replaced_revisions, h.revision);
                replaced_stamps := array_append(replaced_stamps, h.stamp);
                replaced_follows := array_append(replaced_follows, h.token);
                replaced_in := array_append(replaced_in, target);
                replaced_bodies := array_append(replaced_bodies, old_body);
                replaced_by := array_append(replaced_by, authors[done]);
                h.token := next_token;
                revision := h.revision;
                IF moves THEN
                    PERFORM count_change(w.namespace, -1), count_change(target, 1);
                ELSIF has_namespaces THEN
                    PERFORM count_change(target, 0);
                END IF;
            END IF;

            stamp := h.stamp;
            RETURN NEXT;
        END LOOP;

        IF created_keys IS NOT NULL THEN
            WITH new AS NOT MATERIALIZED (
                SELECT *, ids[i] AS id, owners[i] AS owner, ttl_millis[i] * interval '1 millisecond' AS ttl,
                    expiry(moment, ttl_millis[i] * interval '1 millisecond', expiries[i]) AS expires
                FROM unnest(created_indexes, created_keys, created_stamps, created_follows, created_in)
                AS collected (i, key, stamp, follows, namespace)),
            things AS (
                INSERT INTO thing (key, revision, created, owner, namespace, splice, body, doc)
                SELECT key, key, moment, owner, namespace, splices[i], bodies[i], convert_from(bodies[i], 'UTF8')::jsonb
                FROM new RETURNING key, types, array_position(created_keys, key) AS place),
            terms AS (INSERT INTO digest (key, terms) SELECT key, digests[i]::jsonb FROM new),
            leases AS (
                INSERT INTO lease (key, id, stamp, modified, ttl, expires)
                SELECT key, id, stamp, moment, ttl, expires FROM new),
            versions AS (
                INSERT INTO history (revision, at, kind, thing_id, author, namespace)
                SELECT key, history_time, 'CREATED', id, coalesce(authors[i], owner), namespace FROM new
                WHERE keeps_history)
            INSERT INTO change (
                revision, at, expires, follows, kind, thing_id, owner, types_after, data, splice, namespace)
            SELECT key, moment, expiry(moment, ttl_millis[i] * interval '1 millisecond', expiries[i]),
                created_follows[place], 'CREATED', ids[i], owners[i], types, bodies[i], splices[i], created_in[place]
            FROM things, LATERAL (SELECT created_indexes[place]) AS given (i);
            SELECT NULL, NULL, NULL, NULL, NULL
            INTO created_indexes, created_keys, created_stamps, created_follows, created_in;
        END IF;

        IF replaced_keys IS NOT NULL THEN
            IF keeps_history THEN
                PERFORM keep_versions(
                    'UPDATED', history_time, replaced_keys, replaced_revisions, replaced_bodies, replaced_by,
                    replaced_in);
            END IF;
            WITH given AS (
                SELECT collected.*, was.*, ttl_millis[i] * interval '1 millisecond' AS ttl,
                    expiry(moment, ttl_millis[i] * interval '1 millisecond', expiries[i]) AS expires,
                    nullif(old_namespace, namespace) AS moved_from, digests[i]::jsonb AS terms,
                    (SELECT ctid FROM lease WHERE key = collected.key) AS lease_row,
                    (SELECT ctid FROM digest WHERE key = collected.key) AS digest_row
                FROM unnest(
                        replaced_indexes, replaced_keys, replaced_revisions, replaced_stamps, replaced_follows,
                        replaced_in) AS collected (i, key, revision, stamp, follows, namespace),
                    LATERAL (SELECT ctid, created, title, types, namespace FROM thing WHERE key = collected.key OFFSET 0)
                    AS was (thing_row, created, old_title, old_types, old_namespace)),
            things AS (
                UPDATE thing SET revision = given.revision, owner = owners[i], namespace = given.namespace,
                    splice = splices[i], body = bodies[i], doc = convert_from(bodies[i], 'UTF8')::jsonb
                FROM given WHERE thing.ctid = thing_row
                RETURNING i, thing.revision, expires, follows, old_types, types, thing.namespace, moved_from,
                    thing.created, title <> old_title AS retitled),
            terms AS (
                UPDATE digest SET terms = given.terms
                FROM given WHERE digest.ctid = digest_row AND digest.terms <> given.terms),
            leases AS (
                UPDATE lease SET stamp = given.stamp, modified = moment, changed = NULL, ttl = given.ttl,
                    expires = given.expires
                FROM given WHERE lease.ctid = lease_row),
            changes AS (
                INSERT INTO change (
                    revision, at, expires, follows, kind, thing_id, owner, types_before, types_after, data, splice,
                    namespace, moved_from, moved_body, moved_splice, moved_created)
                SELECT revision, moment, expires, follows, 'UPDATED', ids[i], owners[i], old_types, types, diffs[i],
                    diff_splices[i], namespace, moved_from, moved.*
                FROM things LEFT JOIN LATERAL (SELECT bodies[i], splices[i], created) AS moved ON moved_from IS NOT NULL)
            SELECT array_agg(namespace) INTO new_titles FROM things WHERE retitled;
            IF new_titles IS NOT NULL THEN
                h.retitled := h.retitled + cardinality(new_titles);
                UPDATE namespace SET retitled = retitled + cardinality(array_positions(new_titles, name))
                WHERE name = ANY (new_titles);
            END IF;
            SELECT NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL
            INTO replaced_indexes, replaced_keys, replaced_revisions, replaced_stamps, replaced_follows, replaced_in,
                replaced_bodies, replaced_by;
        END IF;
    END LOOP;

    IF NOT keeps_history AND h.revision > first_revision THEN
        UPDATE history_start SET revision = h.revision, at = moment WHERE only_row;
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
    FROM commit_writes($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, NULL, NULL, NULL, NULL, true)
$$;

DROP FUNCTION IF EXISTS require_applied(boolean, text);

-- Rolls the statement back unless a write was applied. The error's detail has the write's index and any refusal.
CREATE OR REPLACE FUNCTION require_applied(applied boolean, refusal text, write_index bigint) RETURNS boolean
LANGUAGE plpgsql
AS $$
BEGIN
    IF NOT applied THEN
        RAISE check_violation
        USING MESSAGE = 'a write of an atomic batch was not applied', DETAIL = concat(write_index, ':', refusal);
    END IF;
    RETURN true;
END
$$;

-- Stores search terms for the Things that are still at the revisions that the terms were worked out from.
CREATE OR REPLACE FUNCTION update_terms(keys bigint[], revisions bigint[], digests text[]) RETURNS void
LANGUAGE plpgsql
SET enable_seqscan = off SET jit = off
AS $$
BEGIN
    PERFORM FROM head FOR UPDATE;
    UPDATE digest SET terms = given.terms::jsonb
    FROM unnest(keys, revisions, digests) AS given (key, revision, terms) JOIN thing USING (key, revision)
    WHERE digest.key = given.key AND NOT digest.terms ? 'find';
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
        commit_writes(actions, ids, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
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

-- History starts when these functions do. A new directory has no earlier time to know nothing of.
INSERT INTO history_start (revision, at)
SELECT revision, CASE WHEN revision = 0 THEN 'epoch' ELSE clock_timestamp() END FROM head
ON CONFLICT DO NOTHING;
