package dev.wotdir.outbound;

import dev.wotdir.bytes.Encodings;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import java.lang.ref.SoftReference;
import java.net.URI;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/** A whole response, and the address that gave it after any redirects. */
public record Answer(
        URI url, int status, MultiMap headers, Buffer body, AtomicReference<SoftReference<String>> decoded) {
    Answer(URI url, int status, MultiMap headers, Buffer body) {
        this(url, status, headers, body, new AtomicReference<>(new SoftReference<>(null)));
    }

    public boolean isSuccess() {
        return status / 100 == 2;
    }

    public Optional<String> nextPage() {
        return LinkHeader.next(headers.getAll("Link"), url);
    }

    /** How long the other server asks us to wait before retrying. */
    public Optional<Duration> retryAfter() {
        return header("Retry-After").filter(any -> !isSuccess()).flatMap(RetryAfter::parse);
    }

    public boolean isGone() {
        return status == 404 || status == 410;
    }

    public boolean isDenied() {
        return status == 401 || status == 403;
    }

    /** The decoded body. It is kept for the next call, but softly, since no account is charged for it. */
    public String text() {
        String text = Objects.requireNonNull(decoded.get()).get();
        if (text == null) {
            text = Encodings.decode(body.getBytes(), Optional.empty());
            decoded.set(new SoftReference<>(text));
        }
        return text;
    }

    /** Returns this response if it is successful, and otherwise throws a {@link Refusal} that names its status. */
    public Answer successful(Call call) {
        if (!isSuccess()) {
            boolean redirect = status / 100 == 3 && !call.followsRedirects();
            String remark = redirect ? ", a redirect, which is not followed" : "";
            throw Outbound.failed(call.url(), "answered " + status + remark);
        }
        return this;
    }

    public Optional<String> header(String name) {
        return Optional.ofNullable(headers.get(name));
    }
}
