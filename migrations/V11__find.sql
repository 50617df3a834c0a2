-- The words of the filter find, as a vector, since only its index can search by prefix. A vector holds at most 1 MB,
-- so a Thing with more words has only '*', and is searched without the index.
CREATE FUNCTION find_words(terms jsonb) RETURNS tsvector
LANGUAGE sql IMMUTABLE
RETURN CASE WHEN octet_length(terms ->> 'find') <= 500000
    THEN array_to_tsvector(string_to_array(terms ->> 'find', ' '))
    WHEN terms ? 'find' THEN '*' END;

CREATE INDEX digest_by_prefix ON digest USING gin (find_words(terms)) WITH (gin_pending_list_limit = 16384);

-- The terms that 0.1.0 has written lack some lists. wotdir works those out, and stores them with update_terms.
CREATE INDEX digest_outdated ON digest (key) WHERE NOT terms ? 'find';
