package dev.wotdir.search.sparql;

import dev.wotdir.td.rdf.GraphText;
import java.util.List;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.resultset.ResultSetLang;

/** The media types of SPARQL's answers, the default first. */
final class ResultFormats {
    static final List<String> TABLES = List.of(
            "application/json",
            "application/sparql-results+json",
            "application/sparql-results+xml",
            "text/csv",
            "text/tab-separated-values");
    static final List<String> GRAPHS =
            List.of("application/ld+json", "application/json", GraphText.TURTLE, GraphText.N_TRIPLES);

    private ResultFormats() {}

    static Lang ofTable(String mediaType) {
        return switch (mediaType) {
            case "application/sparql-results+xml" -> ResultSetLang.RS_XML;
            case "text/csv" -> ResultSetLang.RS_CSV;
            case "text/tab-separated-values" -> ResultSetLang.RS_TSV;
            default -> ResultSetLang.RS_JSON;
        };
    }
}
