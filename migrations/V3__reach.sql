-- Names this directory among others, whatever address it is reached by.
CREATE TABLE identity (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    id       uuid NOT NULL DEFAULT gen_random_uuid()
);
INSERT INTO identity DEFAULT VALUES;

-- Sources and webhook subscriptions: work that one replica at a time does, again and again.
CREATE TABLE task (
    id           uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    kind         text NOT NULL CHECK (kind IN ('SOURCE', 'WEBHOOK')),
    url          text NOT NULL,
    owner        text,
    settings     text NOT NULL, -- JSON, as its creator gave it
    progress     text NOT NULL DEFAULT '{}', -- JSON, what one run leaves for the next
    position     bigint, -- the revision that a webhook has delivered up to; it is not due while that is the newest
    created      timestamptz NOT NULL DEFAULT now(),
    due          timestamptz NOT NULL DEFAULT now(), -- while it has a holder, the end of that one's lease
    holder       uuid,
    failures     integer NOT NULL DEFAULT 0,
    last_success timestamptz,
    last_error   text
);
CREATE INDEX task_by_due ON task (due);
CREATE UNIQUE INDEX source_by_url ON task (url) WHERE kind = 'SOURCE';

CREATE INDEX thing_by_source ON thing (owner) WHERE owner LIKE 'source:%';
