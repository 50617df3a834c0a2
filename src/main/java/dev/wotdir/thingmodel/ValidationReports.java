package dev.wotdir.thingmodel;

import static dev.wotdir.td.catalogue.ReferenceCheck.UNNAMED;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.directory.view.SharedRdfConverter;
import dev.wotdir.json.TreeSize;
import dev.wotdir.td.catalogue.ReferenceCheck;
import dev.wotdir.td.check.Checker;
import dev.wotdir.td.check.Report;
import dev.wotdir.td.schema.ModelValidator;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Optional;

/** The validation report for a TD, a Thing Model or an SDF file. It stores nothing. */
@Singleton
public class ValidationReports {
    /** The memory that the checks need in addition to the parsed document. */
    private static final int CHECK_BYTES_PER_CHARACTER = 8;

    private final ModelFinder finder;
    private final SharedRdfConverter rdf;
    private final int maxNesting;

    ValidationReports(ModelFinder finder, SharedRdfConverter rdf, Settings settings) {
        this.finder = finder;
        this.rdf = rdf;
        this.maxNesting = settings.maxNesting();
    }

    /** Either the read or the write scope is enough. A link under {@code base} refers to a stored model. */
    public Uni<Report> of(Caller caller, String document, String base) {
        caller.require(caller.allows(Scope.WRITE) ? Scope.WRITE : Scope.READ);
        return finder.with(caller, lookup -> {
            lookup.charge(SharedRdfConverter.TREES * TreeSize.of(document));
            lookup.charge((long) CHECK_BYTES_PER_CHARACTER * document.length());
            ReferenceCheck references =
                    new ReferenceCheck(UNNAMED, Optional.empty(), lookup, lookup.sdfFilesFor(UNNAMED));
            Checker checker = new Checker(
                    ModelValidator::mistakesIn, href -> linked(href, base, lookup), rdf::warnings, references::of);
            return checker.check(document, maxNesting);
        });
    }

    private static Optional<JsonNode> linked(String href, String base, ModelFinder.Lookup lookup) {
        return lookup.linkedFrom("", href.startsWith(base + "models/") ? "/" + href.substring(base.length()) : href);
    }
}
