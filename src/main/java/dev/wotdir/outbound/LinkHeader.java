package dev.wotdir.outbound;

import dev.wotdir.uri.References;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Web links in headers, RFC 8288. */
public final class LinkHeader {
    private static final Pattern NEXT =
            Pattern.compile("<([^>]*+)>[^<]*?;\\s*rel=\"?(?:[^\";,<]* )?next\\b", Pattern.CASE_INSENSITIVE);

    private LinkHeader() {}

    /** The address of the next page, resolved against that of this one. */
    public static Optional<String> next(List<String> values, URI page) {
        return values.stream()
                .flatMap(value -> NEXT.matcher(value).results())
                .findFirst()
                .map(link -> References.resolve(page.toString(), link.group(1)));
    }
}
