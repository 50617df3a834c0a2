package dev.wotdir.outbound;

import dev.wotdir.Refusal;
import dev.wotdir.bytes.Sha256;
import java.net.URI;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;

/** Reads a whole listing by following its {@code next} links. Use one instance for each listing. */
public final class Pager {
    private static final int MAX_PAGES = 100_000;

    /** One page may be empty, but after this many without a new document the listing is assumed to be endless. */
    private static final int MAX_PAGES_WITHOUT_NEW_TDS = 100;

    /** Only this many documents are remembered for skipping duplicates. */
    private static final int MAX_REMEMBERED = 100_000;

    private static final int BYTES_PER_REMEMBERED = 160;

    /** One response. Reading it throws a {@link Refusal} if it is not a list of documents. */
    public interface Page {
        URI url();

        Optional<String> next();

        void forEachDocument(Consumer<String> text);
    }

    private final Function<String, Page> fetch;
    private final LongConsumer charge;
    private final BiConsumer<URI, String> each;
    private final Set<String> asked = new HashSet<>();
    private final Map<String, Integer> pageByDigest = new HashMap<>();
    private int pages;
    private long documents;

    /**
     * @param charge is told how much memory the pager keeps
     * @param each receives the text of each document, with the URL of its page
     */
    public Pager(Function<String, Page> fetch, LongConsumer charge, BiConsumer<URI, String> each) {
        this.fetch = fetch;
        this.charge = charge;
        this.each = each;
    }

    /**
     * Reads a page and all that follow; a link back to an earlier page ends the listing. Some servers mishandle
     * {@code limit} and {@code offset}. So if the first page used them, and a later page fails or the first is full but
     * has no link, the listing is read again without them.
     */
    public void read(Page first) {
        String url = first.url().toString();
        String unpaged = url.replaceAll("(?<=[?&])(limit|offset)=[^&]*&?", "").replaceFirst("[?&]$", "");
        if (unpaged.equals(url)) {
            follow(first);
            return;
        }
        try {
            follow(first);
            if (pages > 1 || !url.matches(".*[?&]limit=" + documents + "(&.*)?")) {
                return;
            }
        } catch (Refusal refusal) {
            if (refusal.reason() == Refusal.Reason.UNAVAILABLE) {
                throw refusal; // this directory is unavailable, not the other server
            }
        }
        asked.clear();
        follow(fetch.apply(unpaged));
    }

    private void follow(Page first) {
        remember(first.url().toString());
        int withoutNews = 0;
        for (Optional<Page> page = Optional.of(first); page.isPresent(); ) {
            long before = documents;
            take(page.get());
            withoutNews = documents == before ? withoutNews + 1 : 0;
            if (pages > MAX_PAGES || withoutNews > MAX_PAGES_WITHOUT_NEW_TDS) {
                throw Refusal.invalid("The pages of " + Call.withoutQuery(first.url()) + " have no end.");
            }
            page = page.get().next().filter(this::remember).map(fetch);
        }
    }

    private boolean remember(String url) {
        charge.accept(BYTES_PER_REMEMBERED + url.length());
        return asked.add(url);
    }

    /** Skips documents that an earlier page had. A listing of one page, which may be huge, needs no such tracking. */
    private void take(Page page) {
        int number = ++pages;
        boolean only = number == 1 && page.next().isEmpty() && page.url().getRawQuery() == null;
        page.forEachDocument(text -> {
            if (only || firstPageWith(text, number) == number) {
                documents++;
                each.accept(page.url(), text);
            }
        });
    }

    private int firstPageWith(String text, int current) {
        String digest = Sha256.hex(text);
        if (pageByDigest.size() < MAX_REMEMBERED && pageByDigest.putIfAbsent(digest, current) == null) {
            charge.accept(BYTES_PER_REMEMBERED);
        }
        return pageByDigest.getOrDefault(digest, current);
    }
}
