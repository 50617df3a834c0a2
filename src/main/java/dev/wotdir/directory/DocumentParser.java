package dev.wotdir.directory;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.CannotStart;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.bytes.Encodings;
import dev.wotdir.json.Json;
import dev.wotdir.json.TreeSize;
import dev.wotdir.memory.Account;
import dev.wotdir.runtime.Offload;
import dev.wotdir.td.ThingId;
import dev.wotdir.td.check.Checker;
import dev.wotdir.td.check.Report;
import dev.wotdir.td.schema.ModelValidator;
import dev.wotdir.thing.StoredText;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.ThingDescription;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Parses and validates the documents that callers send, within the configured limits. */
@Singleton
public class DocumentParser {
    /** How many copies of a text are in memory while it is serialised and sent to the database. */
    public static final int COPIES = 4;

    private final Settings settings;

    DocumentParser(Settings settings) {
        this.settings = settings;
        if (settings.maxNesting() > 500 || settings.maxIdBytes() > 2048) {
            throw new CannotStart("WOTDIR_MAX_NESTING may be at most 500, and WOTDIR_MAX_ID_BYTES at most 2048.");
        }
    }

    /** Parses a TD or a merge patch, without validating it. */
    public ObjectNode parse(String text) {
        long max = settings.maxBodySize().asLongValue();
        if (3L * text.length() > max && Encodings.utf8Length(text) > max) {
            throw Refusal.tooLarge("A document may have at most " + max + " bytes.");
        }
        if (Json.parse(text, settings.maxNesting()) instanceof ObjectNode object) {
            return object;
        }
        throw Refusal.invalidField(Mistake.ROOT, "must be one JSON object");
    }

    /** Charges the account for parsing and storing a text, and then runs the work that does so. */
    public <T> Uni<T> storing(String text, Account account, Supplier<T> work) {
        account.take(COPIES * Encodings.utf8Length(text));
        return Offload.parsing(text, account::take, work);
    }

    /** The same charge, for a caller that is already off the event loop. */
    public static void chargeForStoring(String text, Account account) {
        account.take(COPIES * Encodings.utf8Length(text) + TreeSize.of(text));
    }

    ThingDescription describe(ObjectNode document, Supplier<ThingId> fallbackId) {
        ThingDescription td = ThingDescription.of(document, fallbackId);
        check(td.id());
        return checkStrict(td);
    }

    /** Parses and validates a Thing Model. */
    public ObjectNode model(String text) {
        ObjectNode model = parse(text);
        ModelValidator.require(model);
        return model;
    }

    /** Runs the checks of strict validation. A write must not wait for another server, so no model is fetched. */
    private ThingDescription checkStrict(ThingDescription td) {
        if (settings.validation() == Settings.Validation.STRICT) {
            Report report = Checker.ALONE.check(td.text().json());
            if (!report.valid()) {
                throw Refusal.invalid(report.errors().stream()
                        .map(found -> new Mistake(found.field(), found.description()))
                        .toList());
            }
        }
        return td;
    }

    /** Applies a patch. The result may not be larger than a request body could be. */
    ThingDescription patch(Thing current, ObjectNode patch, Account account) {
        ThingDescription td = merge(current, patch, account);
        long max = settings.maxBodySize().asLongValue();
        if (td.text().utf8().length > Math.max(max, current.text().utf8().length)) {
            throw Refusal.tooLarge("The patched TD would be larger than " + max + " bytes.");
        }
        return checkStrict(td);
    }

    static ThingDescription merge(Thing current, ObjectNode patch, Account account) {
        account.take(current.text().treeSize() + (long) COPIES * current.text().utf8().length);
        return ThingDescription.patched(current.text(), current.registration().expires(), patch);
    }

    /** The merge patch that the event of a replacement carries. */
    static StoredText diff(Thing current, ThingDescription td, Account account) {
        // Memory is reserved for copies of the new text that do not exist yet, so the old TD's tree can use it.
        long tree = Math.max(
                0, current.text().treeSize() - (COPIES - 1L) * td.text().utf8().length);
        account.take(tree);
        StoredText diff = td.diffFrom(current.text(), current.registration().expires());
        account.give(tree);
        account.take(3L * diff.utf8().length);
        return diff;
    }

    public ThingId check(ThingId id) {
        Optional<String> fault = Encodings.unstorable(id.value()).map(what -> "contains " + what);
        if (id.value().getBytes(UTF_8).length > settings.maxIdBytes()) {
            fault = Optional.of("is longer than " + settings.maxIdBytes() + " bytes");
        }
        if (fault.isPresent()) {
            throw Refusal.invalid("The id " + fault.get() + ".", List.of(new Mistake("id", fault.get())));
        }
        return id;
    }
}
