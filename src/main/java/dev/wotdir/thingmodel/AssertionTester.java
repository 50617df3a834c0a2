package dev.wotdir.thingmodel;

import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.json.DocumentStream;
import dev.wotdir.json.TreeSize;
import dev.wotdir.search.QueryPool;
import dev.wotdir.td.assertion.AssertionReport;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.Optional;

/** Reports which assertions of TD 1.1 some TDs and Thing Models show. It stores and fetches nothing. */
@Singleton
public class AssertionTester {
    private final QueryPool pool;
    private final int maxNesting;

    AssertionTester(QueryPool pool, Settings settings) {
        this.pool = pool;
        this.maxNesting = settings.maxNesting();
    }

    /** Either the read or the write scope is enough. The stream is read on another thread. */
    public Uni<AssertionReport> test(Caller caller, DocumentStream documents) {
        caller.require(caller.allows(Scope.WRITE) ? Scope.WRITE : Scope.READ);
        return pool.run(caller, budget -> {
            AssertionReport report = new AssertionReport();
            int count = 0;
            for (Optional<String> text = next(documents); text.isPresent(); text = next(documents)) {
                budget.allow(AssertionReport.TREES * TreeSize.of(text.get()));
                count++;
                try {
                    report.add("document " + count, text.get(), documents.encoding(), maxNesting);
                } catch (Refusal refusal) {
                    throw refusal.of("Document " + count);
                }
            }
            if (count == 0) {
                throw Refusal.invalid("Send a TD or a Thing Model, or several as an array or as JSON Lines.");
            }
            return report;
        });
    }

    private static Optional<String> next(DocumentStream documents) {
        try {
            return documents.next().map(DocumentStream.Text::text);
        } catch (IOException undecodable) {
            throw Refusal.invalid("The text is not valid "
                    + documents.encoding().charset() + ". Save it as UTF-8, or declare its charset.");
        }
    }
}
