package dev.wotdir.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.faults.History.Event;
import dev.wotdir.faults.History.Read;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each checker fails on a history that breaks its rule, and no other does. */
class GuaranteeTest {
    private static final Event WRITE = new Event(1, "thing_updated", "board", Set.of("a"));
    private static final Event EXPIRY = new Event(2, "thing_deleted", "brief", Set.of());

    private static History history(Set<String> read, Set<String> kept, List<Event> one, List<Event> other) {
        return new History(
                Map.of("a", 10L),
                List.of(new Read("rest", 5, Set.of()), new Read("sparql", 20, read)),
                List.of(one, other),
                kept,
                Set.of("brief"),
                new HashMap<>(Map.of("a", Set.of("a"))),
                new ArrayList<>(List.of(new History.Batch(List.of("unsent"), false, Set.of()))));
    }

    /** A batch of the Things x and y, with the events for these ids. */
    private static History withBatch(boolean acknowledged, Set<String> stored, String... announced) {
        List<Event> events = new ArrayList<>(List.of(WRITE, EXPIRY));
        Stream.of(announced).forEach(id -> events.add(new Event(events.size() + 1, "thing_created", id, Set.of())));
        History history = history(Set.of("a"), Set.of("a"), events, events);
        history.batches().add(new History.Batch(List.of("x", "y"), acknowledged, stored));
        return history;
    }

    @Test
    void aBatchIsSoundOnlyIfItIsWholeOrAbsent() {
        assertThat(broken(withBatch(true, Set.of("x", "y"), "x", "y"))).isEmpty();
        assertThat(broken(withBatch(false, Set.of("x", "y"), "x", "y"))).isEmpty();
        assertThat(List.of(
                        withBatch(true, Set.of()),
                        withBatch(false, Set.of(), "x", "y"),
                        withBatch(true, Set.of("x", "y"), "x"),
                        withBatch(true, Set.of("x", "y"), "x", "other", "y"),
                        withBatch(true, Set.of("x", "y"), "x", "y", "y")))
                .allSatisfy(history -> assertThat(broken(history))
                        .containsExactly(Guarantee.AN_ATOMIC_BATCH_IS_WHOLE_OR_ABSENT_WITH_ITS_EVENTS));
    }

    private static History history(Set<String> kept, Event... events) {
        return history(Set.of("a"), kept, List.of(events), List.of(events));
    }

    private static List<Guarantee> broken(History history) {
        return Stream.of(Guarantee.values())
                .filter(rule -> rule.violations(history).findAny().isPresent())
                .toList();
    }

    @Test
    void aSoundHistoryBreaksNone() {
        assertThat(broken(history(Set.of("a"), WRITE, EXPIRY))).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void eachCatchesItsOwnFault(Guarantee rule) {
        History faulty = switch (rule) {
            case NO_ACKNOWLEDGED_WRITE_IS_LOST ->
                history(Set.of(), new Event(1, "thing_created", "board", Set.of()), EXPIRY);
            case A_WRITE_IS_ATOMIC_WITH_ITS_EVENT -> history(Set.of("a", "silent"), WRITE, EXPIRY);
            case A_READ_SEES_EVERY_EARLIER_WRITE ->
                history(Set.of(), Set.of("a"), List.of(WRITE, EXPIRY), List.of(WRITE, EXPIRY));
            case EVENTS_HAVE_NO_GAPS -> history(Set.of("a"), WRITE, new Event(3, "thing_deleted", "brief", Set.of()));
            case EVENTS_HAVE_ONE_ORDER ->
                history(
                        Set.of("a"),
                        Set.of("a"),
                        List.of(WRITE, EXPIRY),
                        List.of(
                                new Event(1, "thing_deleted", "brief", Set.of()),
                                new Event(2, "thing_updated", "board", Set.of("a"))));
            case AN_EXPIRY_IS_ANNOUNCED_ONCE ->
                history(Set.of("a"), WRITE, EXPIRY, new Event(3, "thing_deleted", "brief", Set.of()));
            case AN_ACKNOWLEDGED_WRITE_HAS_ITS_VERSION -> {
                History history = history(Set.of("a"), WRITE, EXPIRY);
                history.versions().put("a", Set.of());
                yield history;
            }
            case AN_ATOMIC_BATCH_IS_WHOLE_OR_ABSENT_WITH_ITS_EVENTS -> withBatch(false, Set.of("x"), "x");
        };

        assertThat(broken(faulty)).containsExactly(rule);
    }
}
