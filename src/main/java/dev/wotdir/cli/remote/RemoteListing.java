package dev.wotdir.cli.remote;

import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.cli.io.Inputs;
import dev.wotdir.json.DocumentStream;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.Pager;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Iterator;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Reads the listing of a directory, and hands over the text of each TD as it arrives. */
public record RemoteListing(RemoteDirectory directory, Query query) {
    private static final String ACCEPT = "application/ld+json, application/td+json, application/json";

    /** For a whole listing. It copes with the paging faults of other directories. */
    public void readAll(Consumer<String> each) {
        read(first -> new Pager(
                        next -> new StreamedPage(open(Call.url(next).toString()), this),
                        bytes -> {},
                        (url, td) -> each.accept(td))
                .read(new StreamedPage(first, this)));
    }

    /** For a part of a listing. It hands over at most {@code limit} TDs, whatever the size of the directory's pages. */
    public void readUpTo(long limit, Consumer<String> each) {
        AtomicLong count = new AtomicLong();
        Predicate<String> take = td -> {
            each.accept(td);
            return count.incrementAndGet() < limit;
        };
        read(first -> {
            Iterator<Reply> pages = directory.pages(first, this::open).iterator();
            // An empty page ends it too, since its links might go on for ever.
            for (long before = -1; count.get() > before && count.get() < limit && pages.hasNext(); ) {
                before = count.get();
                readWhile(pages.next(), take);
            }
        });
    }

    private void read(Consumer<Reply> reader) {
        try {
            reader.accept(open(directory.urlOf(query.on("/things"))));
        } catch (Refusal e) {
            throw new CannotStart("The listing of " + directory.base() + " is not complete: " + e.getMessage(), e);
        }
    }

    private Reply open(String url) {
        return directory.open(directory.request(url).header("Accept", ACCEPT));
    }

    private void readWhile(Reply page, Predicate<String> goOn) {
        if (page.status() != 200) {
            throw new CannotStart(directory.base() + " cannot be listed: " + page.why());
        }
        if (page.hasType("text/html")) {
            throw directory.notADirectory();
        }
        try (InputStream body = page.body()) {
            DocumentStream tds = new DocumentStream(body, Optional.empty(), false, Inputs.MAX_DOCUMENT_LENGTH);
            var td = tds.next();
            while (td.isPresent() && goOn.test(td.get().text())) {
                td = tds.next();
            }
        } catch (IOException e) {
            throw new CannotStart("The listing of " + directory.base() + " broke off, so it is not complete.", e);
        }
    }

    private record StreamedPage(Reply reply, RemoteListing listing) implements Pager.Page {
        @Override
        public URI url() {
            return reply.url();
        }

        @Override
        public Optional<String> next() {
            return reply.next();
        }

        @Override
        public void forEachDocument(Consumer<String> text) {
            listing.readWhile(reply, td -> {
                text.accept(td);
                return true;
            });
        }
    }
}
