package dev.wotdir.thing.page;

import dev.wotdir.thing.Head;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The keys of the Things on a page, in order, all from one snapshot.
 *
 * @param more whether more Things follow; the page itself may be empty
 * @param head of the snapshot. Its revision is the event id to watch from.
 * @param orderTag changes only when the order of the whole listing could have changed
 * @param stateTag changes whenever any Thing is written, renewed or expires
 * @param total the size of the whole listing, if it was asked for
 */
public record PageKeys(
        KeyList keys,
        boolean more,
        Optional<Cursor> next,
        Head head,
        String orderTag,
        String stateTag,
        OptionalLong total) {
    public PageKeys withTagSuffix(String suffix) {
        return new PageKeys(keys, more, next, head, orderTag + suffix, stateTag + suffix, total);
    }
}
