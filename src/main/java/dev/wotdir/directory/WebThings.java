package dev.wotdir.directory;

import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.json.Json;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.td.webthings.WebThingsConverter;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;

/** Converts Mozilla WebThings descriptions for importers that cannot do it themselves. It stores nothing. */
@Singleton
public record WebThings(DocumentParser parser, MemoryBudget memory) {
    /** The TD for a description. Any other document comes back as it is. */
    public Uni<byte[]> convert(Caller caller, String document) {
        caller.require(Scope.WRITE);
        return memory.with(
                caller.share(),
                account -> parser.storing(
                        document, account, () -> Json.bytes(WebThingsConverter.converted(parser.parse(document)))));
    }
}
