package dev.wotdir.thingmodel;

import dev.wotdir.Settings;
import dev.wotdir.directory.Caller;
import dev.wotdir.directory.Scope;
import dev.wotdir.search.mirror.Converter;
import dev.wotdir.td.Percent;
import dev.wotdir.td.TreeSize;
import dev.wotdir.td.check.Checker;
import dev.wotdir.td.check.Report;
import dev.wotdir.td.model.ModelValidator;
import dev.wotdir.td.model.Resolver;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;

/** The validation report for a TD or a Thing Model. It stores nothing. */
@Singleton
public class Reports {
    /** The memory that the checks need in addition to the parsed document. */
    private static final int CHECK_BYTES_PER_CHARACTER = 8;

    private final Library library;
    private final Converter rdf;
    private final int maxNesting;

    Reports(Library library, Converter rdf, Settings settings) {
        this.library = library;
        this.rdf = rdf;
        this.maxNesting = settings.maxNesting();
    }

    /** Either the read or the write scope is enough. A link under {@code base} refers to a stored model. */
    public Uni<Report> of(Caller caller, String document, String base) {
        caller.require(caller.allows(Scope.WRITE) ? Scope.WRITE : Scope.READ);
        return library.with(caller, shelf -> {
            shelf.charge(Converter.TREES * TreeSize.of(document));
            shelf.charge((long) CHECK_BYTES_PER_CHARACTER * document.length());
            return new Checker(
                            ModelValidator::mistakesIn,
                            href -> shelf.find(
                                            href.startsWith(base + "models/")
                                                    ? Percent.decode(href.substring(base.length()))
                                                    : href,
                                            "")
                                    .map(model -> new Resolver(shelf).resolve(model)),
                            rdf::warnings)
                    .check(document, maxNesting);
        });
    }
}
