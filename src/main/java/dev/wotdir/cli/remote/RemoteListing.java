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
import java.util.Optional;
import java.util.function.Consumer;

/** Reads the listing of a directory, and hands over the text of each TD as it arrives. */
public record RemoteListing(RemoteDirectory directory, Query query) {
    private static final String ACCEPT = "application/ld+json, application/td+json, application/json";

    /** Follows the links to further pages. */
    public void readAll(Consumer<String> each) {
        read(first -> new Pager(next -> page(Call.url(next).toString()), bytes -> {}, (url, td) -> each.accept(td))
                .read(first));
    }

    public void readFirstPage(Consumer<String> each) {
        read(first -> first.forEachDocument(each));
    }

    private void read(Consumer<Pager.Page> reader) {
        try {
            reader.accept(page(directory.urlOf(query.on("/things"))));
        } catch (Refusal e) {
            throw new CannotStart("The listing of " + directory.base() + " is not complete: " + e.getMessage(), e);
        }
    }

    private Pager.Page page(String url) {
        return new StreamedPage(directory.open(directory.request(url).header("Accept", ACCEPT)), directory);
    }

    private record StreamedPage(Reply response, RemoteDirectory directory) implements Pager.Page {
        @Override
        public URI url() {
            return response.url();
        }

        @Override
        public Optional<String> next() {
            return response.next();
        }

        @Override
        public void forEachDocument(Consumer<String> text) {
            if (response.status() != 200) {
                throw new CannotStart(directory.base() + " cannot be listed: " + response.why());
            }
            if (response.hasType("text/html")) {
                throw directory.notADirectory();
            }
            try (InputStream body = response.body()) {
                DocumentStream tds = new DocumentStream(body, Optional.empty(), false, Inputs.MAX_DOCUMENT_LENGTH);
                for (var td = tds.next(); td.isPresent(); td = tds.next()) {
                    text.accept(td.get().text());
                }
            } catch (IOException e) {
                throw new CannotStart("The listing of " + directory.base() + " broke off, so it is not complete.", e);
            }
        }
    }
}
