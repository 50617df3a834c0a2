package dev.wotdir.td;

import com.networknt.schema.ExecutionContext;
import com.networknt.schema.format.Format;
import java.util.Set;
import java.util.regex.Pattern;

/** A well-formed BCP 47 tag. The usual regular expression would overflow the stack on a long one. */
final class LanguageTagFormat implements Format {
    private static final Set<String> IRREGULAR = Set.of(("en-GB-oed i-ami i-bnn i-default i-enochian i-hak i-klingon "
                    + "i-lux i-mingo i-navajo i-pwn i-tao i-tay i-tsu sgn-BE-FR sgn-BE-NL sgn-CH-DE")
            .split(" ", -1));

    /** The grammar of RFC 5646, section 2.1. Each subtag can play one part only, so nothing needs to backtrack. */
    private static final Pattern TAG = Pattern.compile("""
            (?: (?: \\p{Alpha}{2,3}\\b (?:-\\p{Alpha}{3}\\b){0,3}+ | \\p{Alpha}{4,8}\\b )
                (?: -\\p{Alpha}{4}\\b )?+
                (?: -(?: \\p{Alpha}{2} | \\d{3} )\\b )?+
                (?: -(?: \\p{Alnum}{5,8} | \\d\\p{Alnum}{3} )\\b )*+
                (?: -[\\p{Alnum}&&[^xX]] (?:-\\p{Alnum}{2,8}\\b)++ )*+
                (?: -x (?:-\\p{Alnum}{1,8}\\b)++ )?+
            | x (?:-\\p{Alnum}{1,8}\\b)++ )
            """, Pattern.COMMENTS);

    @Override
    public String getName() {
        return "language-tag";
    }

    @Override
    public boolean matches(ExecutionContext context, String value) {
        return IRREGULAR.contains(value) || TAG.matcher(value).matches();
    }
}
