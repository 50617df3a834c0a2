package dev.wotdir.thingmodel;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.bytes.Bytes;
import dev.wotdir.directory.Catalog;
import dev.wotdir.directory.Listing;
import dev.wotdir.search.StoredTds;
import dev.wotdir.search.listing.Filters;
import dev.wotdir.search.listing.Listings;
import dev.wotdir.td.SearchTerms;
import dev.wotdir.td.ThingId;
import dev.wotdir.td.check.Checker;
import dev.wotdir.td.model.ModelNames;
import dev.wotdir.thing.page.Condition;
import dev.wotdir.thing.page.Page;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Lists the Things that have a type link to a model, either here or at the URL that it stands for. */
@Singleton
public class ModelThings {
    private final ModelFinder finder;
    private final Listings listings;
    private final Catalog catalog;

    ModelThings(ModelFinder finder, Listings listings, Catalog catalog) {
        this.finder = finder;
        this.listings = listings;
        this.catalog = catalog;
    }

    /** The listing depends on the model as well as on the Things, so its tags get a suffix. */
    public Uni<Listing> list(Caller caller, String name, boolean onlyOutdated, Filters filters, Page page) {
        caller.require(Scope.READ);
        return finder.current(name).chain(model -> {
            Condition linked = linksTo(model.summary());
            if (!onlyOutdated) {
                String suffix = model.summary().url().map(ModelThings::suffix).orElse("");
                return listings.list(caller, filters, page.and(linked)).map(things -> things.withTagSuffix(suffix));
            }
            return finder.with(caller, lookup -> outdated(caller, model, linked, lookup))
                    .chain(ids -> listings.list(caller, filters, page.and(new Condition.HasId(ids)))
                            .map(things -> things.withTagSuffix(suffix(ids.toString()))));
        });
    }

    private static String suffix(String text) {
        return "-" + Bytes.checksumInHex(text.getBytes(UTF_8));
    }

    private static Condition linksTo(StoredModel model) {
        Stream<String> paths = ModelNames.spellings(model.name()).stream().map(name -> ModelNames.PATH + name);
        return new Condition.HasAnyTerm(
                SearchTerms.MODELS, Stream.concat(paths, model.url().stream()).toList());
    }

    private List<ThingId> outdated(Caller caller, CurrentModel model, Condition linked, ModelFinder.Lookup lookup) {
        JsonNode newest = lookup.resolve(lookup.parse(model, model.body()));
        StoredTds tds = new StoredTds(catalog, caller, linked, lookup.budget);
        List<ThingId> ids = new ArrayList<>();
        for (int i = 0; i < tds.size(); i++) {
            tds.get(i)
                    .filter(td -> !Checker.fits(td, newest))
                    .map(td -> td.path("id").asText())
                    .ifPresent(id -> {
                        lookup.charge(100 + 4L * id.length());
                        ids.add(new ThingId(id));
                    });
        }
        return ids;
    }
}
