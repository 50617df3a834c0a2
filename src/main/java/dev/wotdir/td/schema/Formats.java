package dev.wotdir.td.schema;

import com.networknt.schema.ExecutionContext;
import com.networknt.schema.format.Format;
import com.networknt.schema.format.IriReferenceFormat;
import dev.wotdir.td.Timestamps;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** The string formats of the project's schemas that the validator lacks or gets wrong. */
public final class Formats {
    private static final Pattern TEMPLATE_EXPRESSION = Pattern.compile("\\{[^{}]*+}");

    private static final Set<String> IRREGULAR = Set.of(("en-GB-oed i-ami i-bnn i-default i-enochian i-hak i-klingon "
                    + "i-lux i-mingo i-navajo i-pwn i-tao i-tay i-tsu sgn-BE-FR sgn-BE-NL sgn-CH-DE")
            .split(" ", -1));

    /** The grammar of RFC 5646, section 2.1. Each subtag can match only one rule, so it never backtracks. */
    private static final Pattern TAG = Pattern.compile("""
            (?: (?: \\p{Alpha}{2,3}\\b (?:-\\p{Alpha}{3}\\b){0,3}+ | \\p{Alpha}{4,8}\\b )
                (?: -\\p{Alpha}{4}\\b )?+
                (?: -(?: \\p{Alpha}{2} | \\d{3} )\\b )?+
                (?: -(?: \\p{Alnum}{5,8} | \\d\\p{Alnum}{3} )\\b )*+
                (?: -[\\p{Alnum}&&[^xX]] (?:-\\p{Alnum}{2,8}\\b)++ )*+
                (?: -x (?:-\\p{Alnum}{1,8}\\b)++ )?+
            | x (?:-\\p{Alnum}{1,8}\\b)++ )
            """, Pattern.COMMENTS);

    private Formats() {}

    public static boolean isLanguageTag(String text) {
        return TAG.matcher(text).matches() || IRREGULAR.contains(text);
    }

    static List<Format> all() {
        Format reference = new IriReferenceFormat();

        // The text of TD 1.0 allows URI templates, although its schema does not.
        UnaryOperator<String> expanded =
                text -> TEMPLATE_EXPRESSION.matcher(text).replaceAll("x");
        return List.of(
                new Named("date-time", (context, text) -> Timestamps.parse(text).isPresent()),
                new Named("language-tag", (context, text) -> isLanguageTag(text)),
                new Named("iri-template", (context, text) -> reference.matches(context, expanded.apply(text))));
    }

    private record Named(String name, BiPredicate<ExecutionContext, String> test) implements Format {
        @Override
        public String getName() {
            return name;
        }

        @Override
        public boolean matches(ExecutionContext context, String value) {
            return test.test(context, value);
        }
    }
}
