-- A source's namespace is a member of its settings, since 0.1.0 fails on a new column in task. It is found by its
-- text, because PostgreSQL cannot parse JSON that has \u0000 in a string. The function is null for 'default'.
CREATE FUNCTION namespace_of_source(settings text) RETURNS text
LANGUAGE sql IMMUTABLE
RETURN nullif(substring(settings FROM '[{,]"namespace":"([a-z0-9-]+)"'), 'default');

-- Does what a foreign key would: the namespace has to exist, and cannot be deleted until the source is committed.
CREATE FUNCTION require_namespace_of_source() RETURNS trigger
LANGUAGE plpgsql
AS $$
BEGIN
    PERFORM FROM namespace WHERE name = namespace_of_source(NEW.settings) FOR KEY SHARE;
    IF NOT FOUND THEN
        RAISE foreign_key_violation USING MESSAGE = 'a source has an unknown namespace';
    END IF;
    RETURN NEW;
END
$$;

CREATE TRIGGER source_has_namespace BEFORE INSERT ON task
FOR EACH ROW WHEN (NEW.kind = 'SOURCE' AND namespace_of_source(NEW.settings) IS NOT NULL)
EXECUTE FUNCTION require_namespace_of_source();
