package dev.wotdir.faults;

import dev.wotdir.faults.History.Event;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The checkers of {@code docs/operating/guarantees.md}. Each lists what in a history breaks its rule. */
enum Guarantee {
    NO_ACKNOWLEDGED_WRITE_IS_LOST {
        @Override
        Stream<String> violations(History history) {
            return history.acknowledged().keySet().stream()
                    .filter(mark -> !history.kept().contains(mark));
        }
    },
    A_WRITE_IS_ATOMIC_WITH_ITS_EVENT {
        @Override
        Stream<String> violations(History history) {
            List<String> announced = history.streams().get(0).stream()
                    .flatMap(event -> event.marks().stream())
                    .toList();
            return Stream.concat(announced.stream(), history.kept().stream())
                    .filter(mark -> !history.kept().contains(mark) || Collections.frequency(announced, mark) != 1);
        }
    },
    A_READ_SEES_EVERY_EARLIER_WRITE {
        @Override
        Stream<String> violations(History history) {
            return history.reads().stream()
                    .flatMap(read -> history.acknowledged().entrySet().stream()
                            .filter(write -> write.getValue() < read.began()
                                    && !read.marks().contains(write.getKey()))
                            .map(write -> read.through() + " missed " + write.getKey()));
        }
    },
    EVENTS_HAVE_NO_GAPS {
        @Override
        Stream<String> violations(History history) {
            return history.streams().stream()
                    .flatMap(stream -> IntStream.range(0, stream.size())
                            .filter(i -> stream.get(i).revision() != i + 1)
                            .mapToObj(i -> "revision " + (i + 1)));
        }
    },
    EVENTS_HAVE_ONE_ORDER {
        @Override
        Stream<String> violations(History history) {
            return history.streams().stream()
                    .filter(stream -> !stream.equals(history.streams().get(0)))
                    .map(stream -> "a stream differs");
        }
    },
    AN_EXPIRY_IS_ANNOUNCED_ONCE {
        @Override
        Stream<String> violations(History history) {
            List<String> deleted = history.streams().get(0).stream()
                    .filter(event -> event.name().equals("thing_deleted"))
                    .map(Event::thingId)
                    .toList();
            return history.expiring().stream().filter(id -> Collections.frequency(deleted, id) != 1);
        }
    },
    AN_ACKNOWLEDGED_WRITE_HAS_ITS_VERSION {
        @Override
        Stream<String> violations(History history) {
            return history.acknowledged().keySet().stream()
                    .filter(mark ->
                            !history.versions().getOrDefault(mark, Set.of()).contains(mark));
        }
    },
    AN_ATOMIC_BATCH_IS_WHOLE_OR_ABSENT_WITH_ITS_EVENTS {
        @Override
        Stream<String> violations(History history) {
            List<String> announced =
                    history.streams().get(0).stream().map(Event::thingId).toList();
            return history.batches().stream()
                    .filter(batch -> {
                        long events =
                                announced.stream().filter(batch.ids()::contains).count();
                        boolean whole = batch.stored().containsAll(batch.ids())
                                && events == batch.ids().size()
                                && Collections.indexOfSubList(announced, batch.ids()) >= 0;
                        boolean absent = batch.stored().isEmpty() && events == 0 && !batch.acknowledged();
                        return !whole && !absent;
                    })
                    .map(History.Batch::toString);
        }
    };

    abstract Stream<String> violations(History history);
}
