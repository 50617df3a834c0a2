SELECT lock_for_migration('thing');

-- With a constant default, PostgreSQL rewrites no row.
ALTER TABLE thing ADD namespace text COLLATE "C" NOT NULL DEFAULT 'default';
