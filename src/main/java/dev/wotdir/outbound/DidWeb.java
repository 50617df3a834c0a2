package dev.wotdir.outbound;

import dev.wotdir.Refusal;
import dev.wotdir.uri.Percent;
import java.net.URI;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code did:web} identifiers, and the addresses that they stand for. */
public final class DidWeb {
    private static final String PREFIX = "did:web:";
    private static final Pattern FORM = Pattern.compile(PREFIX + "[\\w.%-]++(?::[\\w.%~-]++)*+");

    private DidWeb() {}

    /** The identifier for an absolute base address. */
    public static String of(String base) {
        return Stream.of(base.replaceFirst("^\\w+://", "").split("/"))
                .map(part -> part.replace(":", "%3A").replace("[", "%5B").replace("]", "%5D"))
                .collect(Collectors.joining(":", PREFIX, ""));
    }

    public static boolean isDid(String text) {
        return text.startsWith("did:");
    }

    /** Where the identifier's document is. Throws a {@link Refusal} if it is no {@code did:web}. */
    public static URI documentUrl(String did) {
        if (FORM.matcher(did).matches()) {
            List<String> parts = List.of(did.substring(PREFIX.length()).split(":"));
            String authority = Percent.decode(parts.get(0));
            String path = parts.size() == 1 ? ".well-known" : String.join("/", parts.subList(1, parts.size()));
            if (authority.matches("[\\w.:\\[\\]-]+")) {
                return Call.url("https://" + authority + "/" + path + "/did.json");
            }
        }
        throw Refusal.invalid("A DID must look like did:web:things.example or did:web:things.example%3A8443:path.");
    }
}
