package dev.wotdir.directory;

import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Grants;
import dev.wotdir.json.Json;
import dev.wotdir.memory.Account;
import dev.wotdir.store.write.Write;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Expiry;
import dev.wotdir.thing.Precondition;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.ThingDescription;
import java.util.Optional;

/**
 * One write that a caller asks for, parsed and ready to be decided.
 *
 * @param size of the caller's document
 * @param renewal whether it is an empty patch, which may revive an expired Thing
 */
public record WriteRequest(
        Caller caller, ThingId id, int size, Precondition precondition, boolean renewal, Decision decision) {
    /** Gets the Thing, if the caller may know of it, and returns the write or throws a {@link Refusal}. */
    interface Decision {
        Write decide(Optional<Thing> known, Account account);
    }

    /**
     * What is stored under an id.
     *
     * @param expired looked up only for a renewal that has found no live Thing
     */
    record Stored(Optional<Thing> live, Optional<Thing> expired) {
        int size() {
            return live.or(() -> expired)
                    .map(thing -> thing.text().utf8().length)
                    .orElse(0);
        }
    }

    /** It may run many times, and takes time in proportion to the sizes of the document and of the Thing. */
    Write decide(Stored stored, Account account) {
        Optional<Thing> revived = stored.expired().filter(this::couldHaveRenewed);
        if (revived.isPresent()) {
            ThingDescription same = DocumentParser.merge(revived.get(), Json.object(), account);
            // No renewal extends a fixed expiry.
            if (same.expiry() instanceof Expiry.After) {
                precondition.check(revived);
                return Write.revive(revived.get(), same);
            }
        }
        Optional<Thing> known = stored.live().filter(caller.grants()::knowsOf);
        Write write = decision.decide(known, account);
        if (stored.live().isPresent() && known.isEmpty()) {
            // Ids are unique in the whole directory. This is all that a caller learns of a hidden Thing.
            throw new Refusal(Refusal.Reason.CONFLICT, "The id " + Refusal.quote(id.value()) + " is taken.");
        }
        return write;
    }

    private boolean couldHaveRenewed(Thing thing) {
        Grants grants = caller.grants();
        return grants.mayWrite(thing.namespace()) && grants.selects(thing) && caller.isOwnerOrAdmin(thing.owner());
    }
}
