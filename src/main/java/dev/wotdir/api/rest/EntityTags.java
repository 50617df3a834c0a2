package dev.wotdir.api.rest;

import dev.wotdir.Bytes;
import dev.wotdir.Refusal;
import dev.wotdir.api.http.Compression;
import dev.wotdir.api.http.Replies;
import dev.wotdir.directory.Precondition;
import dev.wotdir.store.Thing;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Conditional requests. A Thing's tag is {@code "revision.stamp"}, with a third part for any representation but the
 * plain one. Caches compare all of it; {@code If-Match} and writes compare the revision alone.
 */
final class EntityTags {
    private static final Pattern TAG = Pattern.compile("(?:W/)?\"([^\"]*)\"|([^\\s,\"]+)");

    private EntityTags() {}

    static String of(Thing thing) {
        return thing.revision() + "." + thing.stamp();
    }

    static String digest(byte[] bytes) {
        return Long.toHexString(Bytes.checksum(bytes));
    }

    static void set(HttpServerRequest request, String tag) {
        request.response().putHeader("ETag", '"' + tag + '"');
    }

    /** What a write requires of its Thing. */
    static Precondition precondition(HttpServerRequest request) {
        return new Precondition(revisions(request, "If-Match"), revisions(request, "If-None-Match"));
    }

    /** What a write requires of its model, whose tag is its checksum in hex and then the number of its media type. */
    static Precondition modelPrecondition(HttpServerRequest request) {
        return new Precondition(checksums(request, "If-Match"), checksums(request, "If-None-Match"));
    }

    private static Optional<Precondition.Revisions> checksums(HttpServerRequest request, String header) {
        List<String> tags = tags(request, header);
        Set<Long> listed = tags.stream()
                .filter(tag -> tag.matches("\\p{XDigit}{1,8}-.*"))
                .map(tag -> Long.parseLong(tag.substring(0, tag.indexOf('-')), 16))
                .collect(Collectors.toSet());
        return Optional.of(new Precondition.Revisions(tags.contains("*"), listed))
                .filter(any -> request.headers().contains(header));
    }

    /** As for any other read, with an {@code If-Match} that looks past renewals. */
    static Uni<Void> unlessCached(HttpServerRequest request, Thing thing, String tag, Supplier<Uni<Void>> answer) {
        new Precondition(revisions(request, "If-Match"), Optional.empty()).check(Optional.of(thing));
        return tagged(request, tag, answer);
    }

    /** Applies a read's conditions, and answers it with this tag; with 304 if the client has it already. */
    static Uni<Void> unlessCached(HttpServerRequest request, String tag, Supplier<Uni<Void>> answer) {
        if (request.headers().contains("If-Match") && !names(tags(request, "If-Match"), tag)) {
            throw new Refusal(Refusal.Reason.PRECONDITION_FAILED, "If-Match does not name the current ETag.");
        }
        return tagged(request, tag, answer);
    }

    private static Uni<Void> tagged(HttpServerRequest request, String tag, Supplier<Uni<Void>> answer) {
        List<String> cached = request.headers().contains("If-None-Match") ? tags(request, "If-None-Match") : List.of();
        // A cache finds the copy that is still good by the tag in the 304.
        set(request, cached.contains(tag + Compression.TAG_SUFFIX) ? tag + Compression.TAG_SUFFIX : tag);
        return names(cached, tag) ? Replies.sendStatus(request, 304) : answer.get();
    }

    private static boolean names(List<String> tags, String tag) {
        return tags.contains("*") || tags.contains(tag) || tags.contains(tag + Compression.TAG_SUFFIX);
    }

    private static Optional<Precondition.Revisions> revisions(HttpServerRequest request, String header) {
        return request.headers().contains(header)
                ? Optional.of(Precondition.Revisions.of(tags(request, header)))
                : Optional.empty();
    }

    /** Weak tags count too, since proxies weaken the ones they compress. */
    private static List<String> tags(HttpServerRequest request, String header) {
        return request.headers().getAll(header).stream()
                .flatMap(value -> TAG.matcher(value).results())
                .map(found -> Objects.requireNonNullElse(found.group(1), found.group(2)))
                .toList();
    }
}
