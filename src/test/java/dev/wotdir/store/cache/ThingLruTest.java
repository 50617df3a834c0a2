package dev.wotdir.store.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.td.Registration;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.StoredText;
import dev.wotdir.thing.Thing;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ThingLruTest {
    /** Room for three. */
    private final ThingLru things = new ThingLru(35_000);

    private static Thing thing(long key, long stamp) {
        Registration times = new Registration(Instant.EPOCH, Instant.EPOCH, Optional.empty());
        return new Thing(
                idOf(key),
                key,
                stamp,
                stamp,
                NamespaceName.DEFAULT,
                Optional.empty(),
                new StoredText(new byte[10_000], 1),
                times);
    }

    private static ThingId idOf(long key) {
        return new ThingId("urn:test:" + key);
    }

    private List<Long> held() {
        return LongStream.range(0, 10)
                .filter(key -> things.get(key).isPresent())
                .boxed()
                .toList();
    }

    @Test
    void theLeastRecentlyUsedMakesRoom() {
        LongStream.of(1, 2, 3).forEach(key -> things.put(thing(key, 1)));
        things.get(idOf(1));
        things.put(thing(4, 1));

        assertThat(held()).containsExactly(1L, 3L, 4L);
    }

    @Test
    void aScanFillsTheRoomThatIsLeftAndPushesNothingOut() {
        things.put(thing(9, 1));
        LongStream.range(0, 9).forEach(key -> things.putIfRoom(thing(key, 1)));

        assertThat(held()).containsExactly(0L, 1L, 9L);
    }

    @Test
    void anOlderStateNeverReplacesANewerOne() {
        things.put(thing(1, 5));
        things.put(thing(1, 4));
        things.putIfRoom(thing(1, 3));

        assertThat(things.get(1).map(Thing::stamp)).contains(5L);
    }
}
