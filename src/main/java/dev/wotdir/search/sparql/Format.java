package dev.wotdir.search.sparql;

import java.util.List;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.resultset.ResultSetLang;

/** The media types of SPARQL's answers, the default first. */
public final class Format {
    public static final String TURTLE = "text/turtle";
    static final String N_TRIPLES = "application/n-triples";

    static final List<String> TABLES = List.of(
            "application/json",
            "application/sparql-results+json",
            "application/sparql-results+xml",
            "text/csv",
            "text/tab-separated-values");
    static final List<String> GRAPHS = List.of("application/ld+json", "application/json", TURTLE, N_TRIPLES);

    private Format() {}

    static Lang ofTable(String mediaType) {
        return switch (mediaType) {
            case "application/sparql-results+xml" -> ResultSetLang.RS_XML;
            case "text/csv" -> ResultSetLang.RS_CSV;
            case "text/tab-separated-values" -> ResultSetLang.RS_TSV;
            default -> ResultSetLang.RS_JSON;
        };
    }
}
