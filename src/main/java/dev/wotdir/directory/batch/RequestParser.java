package dev.wotdir.directory.batch;

import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.directory.DocumentParser;
import dev.wotdir.directory.WriteRequest;
import dev.wotdir.directory.WriteRules;
import dev.wotdir.memory.Account;

/** Turns the operations of one batch into the requests that they stand for, and charges the account for them. */
record RequestParser(WriteRules rules, Caller caller, Account account) {
    /** A {@link Refusal} has the index. */
    WriteRequest parse(BatchOperation operation, int index) {
        try {
            if (operation instanceof BatchOperation.Put put) {
                return rules.putOrCreate(
                        writer(put.options()),
                        put.id(),
                        charged(put.td()),
                        put.options().precondition());
            }
            if (operation instanceof BatchOperation.Patch patch) {
                return rules.patch(
                        writer(patch.options()),
                        patch.id(),
                        charged(patch.patch()),
                        patch.options().precondition());
            }
            if (operation instanceof BatchOperation.Delete delete) {
                return rules.delete(
                        writer(delete.options()), delete.id(), delete.options().precondition());
            }
            throw ((BatchOperation.Malformed) operation).refusal();
        } catch (Refusal refusal) {
            throw refusal.at(index);
        }
    }

    private Caller writer(BatchOperation.Options options) {
        Caller writer = caller.naming(options.namespace());
        WriteRules.requireWriter(writer);
        return writer;
    }

    private String charged(String document) {
        DocumentParser.chargeForStoring(document, account);
        return document;
    }
}
