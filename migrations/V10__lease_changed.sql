SELECT lock_for_migration('lease');

-- What modified was after the Thing's last change. While it is null, modified stands for it.
ALTER TABLE lease ADD changed timestamptz;
