SELECT lock_for_migration('digest');

-- wotdir empties the pending lists itself, outside the lock on head. The limit is for when it does not.
ALTER INDEX digest_by_term SET (gin_pending_list_limit = 16384);
