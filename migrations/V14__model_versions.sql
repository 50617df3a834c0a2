SELECT lock_for_migration('model');

ALTER TABLE model
    ADD number   integer NOT NULL DEFAULT 1, -- of its current version
    ADD modified timestamptz NOT NULL DEFAULT date_trunc('milliseconds', now()),
    ADD author   text,
    ADD breaking text DEFAULT '[]', -- JSON; null if 0.1.0 has written the version
    ADD sdf      text, -- the file that it was converted from
    ADD part_of  text COLLATE "C" REFERENCES model ON DELETE CASCADE, -- the model whose SDF file it comes from
    ADD terms    text; -- what it is found by, one on each line; null until wotdir has worked them out

CREATE INDEX model_by_last_segment ON model (regexp_replace(name, '^.*/', ''), name);
CREATE INDEX model_by_whole ON model (part_of) WHERE part_of IS NOT NULL;
CREATE INDEX model_by_terms ON model USING gin (string_to_array(terms, E'\n')) WITH (fastupdate = off);
CREATE INDEX model_without_terms ON model (name) WHERE terms IS NULL;

-- The versions before the current one.
CREATE TABLE model_version (
    key      bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name     text COLLATE "C" NOT NULL REFERENCES model ON DELETE CASCADE,
    number   integer NOT NULL,
    modified timestamptz NOT NULL,
    author   text,
    breaking text,
    version  text, -- its version.model
    sdf      text,
    body     text NOT NULL,
    UNIQUE (name, number)
);

-- Unlike the GIN index, this gives a term's models in the order of their names, so a page reads no more than it needs.
CREATE TABLE model_term (
    term text COLLATE "C",
    name text COLLATE "C",
    PRIMARY KEY (term, name)
);

CREATE FUNCTION model_version_of(body text) RETURNS text
LANGUAGE sql IMMUTABLE
RETURN left(body::json #>> '{version,model}', 200);

-- A trigger, so that a text which 0.1.0 replaces is kept too. That release is told by the number, which it leaves alone.
CREATE FUNCTION keep_model_version() RETURNS trigger
LANGUAGE plpgsql
AS $$
BEGIN
    IF NEW.number = OLD.number AND NEW.body <> OLD.body THEN
        NEW.author := NULL;
        NEW.breaking := NULL;
        NEW.sdf := NULL;
        NEW.terms := NULL;
    END IF;
    IF (NEW.body, NEW.sdf) IS NOT DISTINCT FROM (OLD.body, OLD.sdf) THEN
        NEW.number := OLD.number;
        NEW.author := OLD.author;
        NEW.breaking := OLD.breaking;
    ELSE
        INSERT INTO model_version (name, number, modified, author, breaking, version, sdf, body)
        VALUES (OLD.name, OLD.number, OLD.modified, OLD.author, OLD.breaking, model_version_of(OLD.body), OLD.sdf, OLD.body);
        NEW.number := OLD.number + 1;
        NEW.modified := greatest(OLD.modified, date_trunc('milliseconds', clock_timestamp()));
    END IF;
    RETURN NEW;
END
$$;

CREATE TRIGGER keep_version BEFORE UPDATE OF body ON model FOR EACH ROW EXECUTE FUNCTION keep_model_version();

CREATE FUNCTION index_model_terms() RETURNS trigger
LANGUAGE plpgsql
AS $$
BEGIN
    DELETE FROM model_term WHERE name = OLD.name AND term = ANY (ARRAY(
        SELECT unnest(string_to_array(OLD.terms, E'\n')) EXCEPT SELECT unnest(string_to_array(NEW.terms, E'\n'))));
    INSERT INTO model_term (term, name)
    SELECT added, NEW.name FROM (
        SELECT unnest(string_to_array(NEW.terms, E'\n')) EXCEPT SELECT unnest(string_to_array(OLD.terms, E'\n'))
    ) AS difference (added);
    RETURN NULL;
END
$$;

CREATE TRIGGER index_terms AFTER INSERT OR UPDATE OR DELETE ON model FOR EACH ROW EXECUTE FUNCTION index_model_terms();
