package dev.wotdir.search.sparql;

import dev.wotdir.Refusal;
import dev.wotdir.td.rdf.RdfConverter;
import dev.wotdir.td.rdf.node.Jena;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.QueryParseException;
import org.apache.jena.query.Syntax;
import org.apache.jena.shared.JenaException;

/** Parses standard SPARQL 1.1 queries, with the usual prefixes declared. */
final class Queries {
    /** The variable that {@link #thingsMatching} selects. */
    static final String THING = "wotdir_thing";

    /** Jena would otherwise resolve relative IRIs against the server's working directory. */
    private static final String BASE = "https://wotdir.invalid/";

    private static final Pattern PROLOGUE =
            Pattern.compile("(?i)(?:\\s++|#.*+|PREFIX\\s++[^\\s:]*+:\\s*+<[^>]*+>|BASE\\s*+<[^>]*+>)*+");
    private static final Pattern UPDATE =
            Pattern.compile("(?i)(INSERT|DELETE|LOAD|CLEAR|DROP|CREATE|ADD|MOVE|COPY|WITH)\\b");

    private Queries() {}

    static Query parse(String text) {
        Jena.start();
        try {
            return withAnyPatterns(text);
        } catch (JenaException e) {
            if (UPDATE.matcher(text.substring(prologueEnd(text))).lookingAt()) {
                throw Refusal.invalid("SPARQL is read-only here; write through /things.");
            }
            String message = Objects.requireNonNullElse(e.getMessage(), "it is nested too deeply");
            String cause = message.lines().findFirst().orElse("");
            boolean placed = cause.toLowerCase(Locale.ROOT).contains("line ");
            String place = !placed && e instanceof QueryParseException at && at.getLine() > 0
                    ? " at line " + at.getLine() + ", column " + at.getColumn()
                    : "";
            throw Refusal.invalid("The SPARQL query has a mistake" + place + ": " + cause);
        }
    }

    private static Query withAnyPatterns(String text) {
        try {
            return read(text);
        } catch (QueryParseException e) {
            throw e;
        } catch (JenaException maybeAPattern) {
            return read(HiddenPatterns.in(text));
        }
    }

    private static Query read(String text) {
        Query query = new Query();
        query.getPrefixMapping().setNsPrefixes(RdfConverter.prefixes());
        return QueryFactory.parse(query, text, BASE, Syntax.syntaxSPARQL_11);
    }

    /** The query for the Things whose own graph matches a pattern, which may follow {@code PREFIX} lines. */
    static Query thingsMatching(String pattern) {
        int start = prologueEnd(pattern);
        return parse("%s SELECT DISTINCT ?%2$s { GRAPH ?%2$s { %3$s\n} }"
                .formatted(pattern.substring(0, start), THING, pattern.substring(start)));
    }

    private static int prologueEnd(String text) {
        Matcher prologue = PROLOGUE.matcher(text);
        return prologue.lookingAt() ? prologue.end() : 0;
    }
}
