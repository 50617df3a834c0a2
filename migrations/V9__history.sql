-- One row for each change of a Thing, with the version that the change has ended. The current version is in thing.
CREATE TABLE history (
    revision      bigint PRIMARY KEY,
    at            timestamptz NOT NULL,
    old_revision  bigint, -- null for a creation and after an erasure, as all the old_ columns are
    old_key       bigint,
    old_created   timestamptz,
    old_modified  timestamptz, -- as it was served after its own change, and so is old_expires
    old_expires   timestamptz,
    expired       timestamptz, -- when the Thing expired, which is before it was swept
    old_splice    integer,
    old_size      integer, -- of the text, in bytes
    kind          text NOT NULL CHECK (kind IN ('CREATED', 'UPDATED', 'DELETED', 'EXPIRED')),
    thing_id      text COLLATE "C" NOT NULL,
    author        text COLLATE "C",
    namespace     text COLLATE "C" NOT NULL,
    moved_from    text COLLATE "C", -- the namespace of the old version, if that was another
    old_owner     text,
    old_body      bytea -- compressed by wotdir outside the lock on head, or else plain
);
CREATE INDEX history_by_thing ON history (thing_id, revision);
CREATE INDEX history_by_time ON history (at, revision);
CREATE INDEX history_by_namespace ON history (namespace, revision);
-- These leave out the most common value, which a scan finds quickly.
CREATE INDEX history_by_author ON history (author, revision) WHERE author IS NOT NULL;
CREATE INDEX history_by_kind ON history (kind, revision) WHERE kind <> 'UPDATED';
CREATE INDEX history_by_move ON history (moved_from, revision) WHERE moved_from IS NOT NULL;

-- History has every change after this point, apart from those that were erased. The write functions add the one row.
CREATE TABLE history_start (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    revision bigint NOT NULL,
    at       timestamptz NOT NULL
);
