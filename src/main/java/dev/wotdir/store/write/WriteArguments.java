package dev.wotdir.store.write;

import dev.wotdir.thing.StoredText;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.ThingDescription;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Tuple;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The arguments of {@code commit_writes}: one array for each member of a write, with null where it does not apply. */
record WriteArguments(List<PreparedWrite> writes) {
    static final String CALL = "commit_writes($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16)";

    /** Within each list, a write is chained to the one before it. */
    static Tuple of(List<List<PreparedWrite>> lists, boolean keepsHistory) {
        Boolean[] chained = lists.stream()
                .flatMap(list -> IntStream.range(0, list.size()).mapToObj(i -> i > 0))
                .toArray(Boolean[]::new);
        Tuple arrays = new WriteArguments(lists.stream().flatMap(List::stream).toList()).arrays();
        return arrays.addValue(chained).addBoolean(keepsHistory);
    }

    private Tuple arrays() {
        return Tuple.of(
                ofWrite(write -> Optional.of(write.action().name()), String[]::new),
                ofWrite(write -> Optional.of(write.id().value()), String[]::new),
                ofWrite(write -> write.current().map(Thing::revision), Long[]::new),
                ofWrite(Write::owner, String[]::new),
                ofWrite(Write::ttlMillis, Long[]::new),
                ofWrite(Write::fixedExpiry, OffsetDateTime[]::new),
                ofWrite(write -> write.body().map(text -> Buffer.buffer(text.utf8())), Buffer[]::new),
                ofWrite(write -> write.body().map(StoredText::splice), Integer[]::new),
                ofWrite(write -> write.td().map(ThingDescription::searchTerms), String[]::new),
                ofWrite(write -> write.diff().map(text -> Buffer.buffer(text.utf8())), Buffer[]::new),
                ofWrite(write -> write.diff().map(StoredText::splice), Integer[]::new),
                ofWrite(write -> write.td().map(any -> write.namespace().value()), String[]::new),
                array(PreparedWrite::author, String[]::new),
                array(prepared -> prepared.oldText().map(Buffer::buffer), Buffer[]::new));
    }

    private <T> Object ofWrite(Function<Write, Optional<T>> value, IntFunction<T[]> array) {
        return array(prepared -> value.apply(prepared.write()), array);
    }

    private <T> Object array(Function<PreparedWrite, Optional<T>> value, IntFunction<T[]> array) {
        return writes.stream().map(write -> value.apply(write).orElse(null)).toArray(array);
    }
}
