CREATE TABLE model (
    name  text COLLATE "C" PRIMARY KEY,
    url   text UNIQUE, -- the absolute address that it stands for
    owner text,
    title text,
    body  text NOT NULL
);

-- Fails the statement that it is in, and so undoes a whole batch for one write that was not applied.
CREATE FUNCTION require_applied(applied boolean) RETURNS boolean
LANGUAGE plpgsql
AS $$
BEGIN
    IF NOT applied THEN
        RAISE unique_violation USING MESSAGE = 'an id is taken';
    END IF;
    RETURN true;
END
$$;
