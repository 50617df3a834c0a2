package dev.wotdir.cli.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.outbound.EventParser;
import dev.wotdir.outbound.EventParser.ServerEvent;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Follows a directory's events, and resumes after the last one whenever the stream ends. */
public final class RemoteEvents {
    private static final Duration PAUSE = Duration.ofSeconds(1);

    private final RemoteDirectory directory;
    private final String url;
    private final Consumer<String> remark;
    private Optional<String> position;
    private boolean away;

    /** Without {@code after}, it starts from now. {@code remark} is told when the connection is made or lost. */
    public RemoteEvents(RemoteDirectory directory, String path, Optional<Long> after, Consumer<String> remark) {
        this.directory = directory;
        this.url = directory.urlOf(path);
        this.remark = remark;
        // A stream that broke before its first id could not be resumed without this.
        this.position = after.or(directory::revision).map(String::valueOf);
    }

    /** Hands over each event with its id. It ends only by an exception. */
    public void follow(BiConsumer<Optional<String>, ServerEvent> each) {
        Reply first = directory.open(request());
        if (!isStream(first)) {
            throw first.isSuccess() ? directory.notADirectory() : directory.failure(first);
        }
        remark.accept("Watching " + directory.base() + ". Press Ctrl+C to stop.");
        read(first, each);
        while (true) {
            RemoteDirectory.pause(PAUSE);
            resume().ifPresent(response -> read(response, each));
        }
    }

    private DirectoryRequest request() {
        DirectoryRequest request = directory.request(url).header("Accept", "text/event-stream");
        position.ifPresent(id -> request.header("Last-Event-ID", id));
        return request;
    }

    /** Whatever a proxy may answer in place of the directory counts as its absence. */
    private Optional<Reply> resume() {
        try {
            Reply reply = directory.tryOpen(request());
            if (isStream(reply)) {
                if (position.isEmpty()) {
                    remark.accept("Connected again. Events may have been missed, since none had an id to resume from.");
                } else if (away) {
                    remark.accept("Connected again.");
                }
                away = false;
                return Optional.of(reply);
            }
            if (position.isPresent() && (reply.status() == 400 || reply.status() == 410)) {
                remark.accept("Events may have been missed, and the watch goes on from now: " + reply.why());
                position = directory.revision().map(String::valueOf);
            } else if (reply.status() == 403) {
                throw directory.failure(reply);
            } else {
                reply.discard();
                noteAbsence();
            }
        } catch (IOException unreachable) {
            noteAbsence();
        }
        return Optional.empty();
    }

    private static boolean isStream(Reply reply) {
        return reply.status() == 200 && reply.hasType("text/event-stream");
    }

    private void noteAbsence() {
        if (!away) {
            remark.accept("The connection to " + directory.base() + " is lost. Trying again until it is back.");
        }
        away = true;
    }

    private void read(Reply response, BiConsumer<Optional<String>, ServerEvent> each) {
        EventParser parser = new EventParser();
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(response.body(), UTF_8))) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                parser.take(line).ifPresent(event -> each.accept(parser.lastId(), event));
            }
        } catch (IOException broken) {
            // The next connection resumes after the last whole event.
        }
        position = parser.lastId().or(() -> position);
    }
}
