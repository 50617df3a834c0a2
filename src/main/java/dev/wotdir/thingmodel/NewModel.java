package dev.wotdir.thingmodel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.Refusal;
import dev.wotdir.td.model.ModelNames;
import dev.wotdir.uri.References;
import java.util.Optional;

/**
 * A request to store a model.
 *
 * @param url an absolute address that it stands for
 * @param text a Thing Model or an SDF file
 * @param declaredSdf whether the caller says that it is SDF; otherwise its members tell
 * @param compatible whether to refuse a breaking change
 */
public record NewModel(String name, Optional<String> url, String text, boolean declaredSdf, boolean compatible) {
    private static final int MAX_URL_LENGTH = 2000;

    void check() {
        ModelNames.require(name);
        if (url.isPresent() && !isUrl(url.get())) {
            throw Refusal.invalid(
                    "url must be an absolute URL without a fragment, of at most " + MAX_URL_LENGTH + " bytes.");
        }
    }

    private static boolean isUrl(String text) {
        return References.scheme(text).isPresent()
                && text.getBytes(UTF_8).length <= MAX_URL_LENGTH
                && text.matches("[^\\s\\p{Cc}\\p{Cs}#]*");
    }
}
