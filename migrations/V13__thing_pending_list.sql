SELECT lock_for_migration('thing');

-- As in V12.
ALTER INDEX thing_by_value SET (gin_pending_list_limit = 16384);
