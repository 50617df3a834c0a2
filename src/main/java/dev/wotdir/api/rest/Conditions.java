package dev.wotdir.api.rest;

import dev.wotdir.Refusal;
import dev.wotdir.api.http.Compression;
import dev.wotdir.api.http.NamespaceParameter;
import dev.wotdir.api.http.ResponseBody;
import dev.wotdir.bytes.Bytes;
import dev.wotdir.directory.view.ThingViews;
import dev.wotdir.thing.Precondition;
import dev.wotdir.thing.Thing;
import io.smallrye.mutiny.Uni;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.RestResponse.ResponseBuilder;

/**
 * A request's {@code If-Match} and {@code If-None-Match}. A Thing's ETag is {@code "revision.stamp"}, with a third part
 * for other representations. Caches compare all of it. Writes and {@code If-Match} compare only the revision, so a
 * renewal does not invalidate an ETag that is used there.
 */
public final class Conditions {
    private static final Pattern TAG = Pattern.compile("(?:W/)?\"([^\"]*)\"|([^\\s,\"]+)");

    private final HttpServerRequest request;
    private final Optional<List<String>> ifMatch;
    private final Optional<List<String>> ifNoneMatch;

    Conditions(HttpServerRequest request) {
        this.request = request;
        this.ifMatch = tags(request.headers(), "If-Match");
        this.ifNoneMatch = tags(request.headers(), "If-None-Match");
    }

    /** Weak tags count too, since proxies weaken the tags of responses that they compress. */
    private static Optional<List<String>> tags(MultiMap headers, String name) {
        if (!headers.contains(name)) {
            return Optional.empty();
        }
        return Optional.of(headers.getAll(name).stream()
                .flatMap(value -> TAG.matcher(value).results())
                .map(found -> Objects.requireNonNullElse(found.group(1), found.group(2)))
                .toList());
    }

    static <T> ResponseBuilder<T> tagged(int status, String tag) {
        return ResponseBuilder.<T>create(status).header("ETag", '"' + tag + '"');
    }

    /** The response to a write of a Thing. */
    static ResponseBuilder<Void> written(int status, Thing thing) {
        return Conditions.<Void>tagged(status, thing.tag())
                .header(NamespaceParameter.HEADER, thing.namespace().value());
    }

    Precondition onThing() {
        return new Precondition(ifMatch.map(Precondition.Revisions::of), ifNoneMatch.map(Precondition.Revisions::of));
    }

    /** A model's ETag is its checksum in hexadecimal, a hyphen, and the index of its media type. */
    Precondition onModel() {
        return new Precondition(ifMatch.map(Conditions::checksums), ifNoneMatch.map(Conditions::checksums));
    }

    private static Precondition.Revisions checksums(List<String> tags) {
        Set<Long> listed = tags.stream()
                .filter(tag -> tag.matches("\\p{XDigit}{1,8}-.*"))
                .map(tag -> Long.parseLong(tag.substring(0, tag.indexOf('-')), 16))
                .collect(Collectors.toSet());
        return new Precondition.Revisions(tags.contains("*"), listed);
    }

    /** The response to a read of a Thing. It is rendered only if the client does not have it. */
    Uni<RestResponse<ResponseBody>> respond(ThingViews.View view, String mediaType) {
        new Precondition(onThing().required(), Optional.empty()).check(Optional.of(view.thing()));
        request.response()
                .putHeader(NamespaceParameter.HEADER, view.thing().namespace().value());
        Optional<RestResponse<ResponseBody>> unchanged = notModified(view.tag());
        return unchanged.isPresent()
                ? Uni.createFrom().item(unchanged.get())
                : view.content().map(content -> ok(view.tag(), ResponseBody.of(request, mediaType, content)));
    }

    /** Responds with a document, whose ETag is its checksum. {@code mediaType} is one of {@code offered}. */
    RestResponse<ResponseBody> respond(byte[] document, String mediaType, List<String> offered) {
        String tag = Bytes.checksumInHex(document) + "-" + offered.indexOf(mediaType);
        return respond(tag, () -> ResponseBody.of(request, mediaType, document));
    }

    RestResponse<ResponseBody> respond(String tag, Supplier<ResponseBody> body) {
        if (ifMatch.isPresent() && !matches(ifMatch.get(), tag)) {
            throw new Refusal(Refusal.Reason.PRECONDITION_FAILED, "If-Match does not name the current ETag.");
        }
        return notModified(tag).orElseGet(() -> ok(tag, body.get()));
    }

    private static RestResponse<ResponseBody> ok(String tag, ResponseBody body) {
        return Conditions.<ResponseBody>tagged(200, tag).entity(body).build();
    }

    /** A 304 repeats the tag in the form that the client has, so that a cache can find its copy. */
    private Optional<RestResponse<ResponseBody>> notModified(String tag) {
        String zipped = tag + Compression.TAG_SUFFIX;
        return ifNoneMatch
                .filter(tags -> matches(tags, tag))
                .map(tags -> Conditions.<ResponseBody>tagged(304, tags.contains(zipped) ? zipped : tag)
                        .build());
    }

    private static boolean matches(List<String> tags, String tag) {
        return tags.contains("*") || tags.contains(tag) || tags.contains(tag + Compression.TAG_SUFFIX);
    }
}
