package dev.wotdir.cli.upload;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.cli.io.LocalModels.ModelFile;
import dev.wotdir.cli.terminal.JsonArrayPrinter;
import dev.wotdir.cli.terminal.Style;
import dev.wotdir.cli.terminal.Table;
import dev.wotdir.cli.terminal.Table.Column;
import dev.wotdir.cli.terminal.Table.Fit;
import dev.wotdir.cli.terminal.Terminal;
import dev.wotdir.cli.upload.Outcome.Result;
import dev.wotdir.cli.upload.UploadQueue.Upload;
import dev.wotdir.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Counts and prints what becomes of the documents of an import. Thread-safe. */
public final class ImportReport {
    private final Terminal terminal;
    private final boolean dryRun;
    private final Optional<JsonArrayPrinter> array;
    private final Optional<Table> table;
    private final SharedIds sharedIds = new SharedIds();
    private final Counts things = new Counts();
    private final Counts models = new Counts();
    private int refused;
    private double share;

    private static final class Counts {
        int created;
        int replaced;

        void add(Result result) {
            created += result == Result.CREATED ? 1 : 0;
            replaced += result == Result.REPLACED ? 1 : 0;
        }

        int accepted() {
            return created + replaced;
        }

        String describe(String noun, String verb) {
            return Terminal.counted(created, noun) + verb + " created, " + replaced + " replaced";
        }
    }

    public ImportReport(Terminal terminal, boolean dryRun, boolean json) {
        this.terminal = terminal;
        this.dryRun = dryRun;
        this.array = json ? Optional.of(new JsonArrayPrinter(terminal)) : Optional.empty();
        List<Column> columns =
                List.of(new Column("WOULD BE", Fit.WHOLE), new Column("FILE", Fit.TEXT), new Column("ID", Fit.TEXT));
        this.table = dryRun && !json ? Optional.of(new Table(terminal, columns)) : Optional.empty();
    }

    /** How much of the work has been done, from 0 to 1. */
    public synchronized void reached(double done) {
        share = done;
    }

    synchronized void add(Upload upload, Outcome found) {
        // In a dry run the directory knows nothing of the earlier document with this id.
        boolean repeated = found.result() != Result.REFUSED && sharedIds.add(upload.id(), upload.place());
        Outcome outcome = repeated ? Outcome.accepted(true) : found;
        things.add(outcome.result());
        Optional<String> id = Optional.of(upload.id()).filter(any -> !upload.anonymous() || isStored(outcome));
        if (outcome.result() == Result.REFUSED) {
            remarkRefusal(upload.place() + id.map(given -> " (" + given + ")").orElse(""), outcome);
        } else if (upload.anonymous() && isStored(outcome) && array.isEmpty()) {
            terminal.result(upload.place() + ": " + upload.id());
        }
        print(upload.place(), "id", id, outcome);
        terminal.progress(share, things.accepted() + (dryRun ? " checked" : " registered"));
    }

    synchronized void add(ModelFile model, Outcome outcome) {
        models.add(outcome.result());
        if (outcome.result() == Result.REFUSED) {
            remarkRefusal(model.place(), outcome);
        }
        print(model.place(), "model", Optional.of(model.name()), outcome);
        terminal.progress(share, models.accepted() + (dryRun ? " models checked" : " models stored"));
    }

    /** For a document that was not sent. */
    public synchronized void refuse(String place, String why) {
        Outcome outcome = Outcome.refused(why);
        remarkRefusal(place, outcome);
        print(place, "id", Optional.empty(), outcome);
    }

    private boolean isStored(Outcome outcome) {
        return !dryRun && outcome.result() != Result.REFUSED;
    }

    private void remarkRefusal(String document, Outcome outcome) {
        refused++;
        terminal.remark(document + ": " + outcome.reason());
    }

    private void print(String place, String keyName, Optional<String> key, Outcome outcome) {
        String word = outcome.result().word();
        table.ifPresent(
                rows -> rows.add(List.of(Style.ofChange(word), Style.PLAIN.of(place), Style.CYAN.of(key.orElse("")))));
        array.ifPresent(items -> {
            ObjectNode item = Json.object().put("file", place);
            key.ifPresent(value -> item.put(keyName, value));
            item.put("result", word);
            items.add(outcome.result() == Result.REFUSED ? item.put("reason", outcome.reason()) : item);
        });
    }

    /** Prints what is held back, so that an import that fails midway still says what it has done. */
    public synchronized void flush() {
        terminal.endProgress();
        table.ifPresent(Table::finish);
        array.ifPresent(JsonArrayPrinter::breakOff);
    }

    /** Prints the summary, and returns whether every document was accepted. */
    public synchronized boolean finish() {
        array.ifPresent(JsonArrayPrinter::finish);
        flush();
        sharedIds.remarks().forEach(terminal::remark);
        boolean hasThings = things.accepted() > 0 || models.accepted() == 0;
        List<String> parts = new ArrayList<>();
        if (models.accepted() > 0) {
            parts.add(models.describe("model", dryRun ? " would be" : ""));
        }
        if (hasThings) {
            parts.add(things.describe("Thing", dryRun ? " would be" : ""));
        }
        if (dryRun) {
            terminal.remark(String.join("; ", parts) + ", " + refused + " refused. Nothing was stored.");
        } else {
            terminal.remark(String.join("; ", parts));
            // Scripts read this last line, so its form stays.
            terminal.remark((models.accepted() > 0 ? Terminal.counted(models.accepted(), "model") + " stored, " : "")
                    + (hasThings ? things.accepted() + " registered, " : "") + refused + " refused");
        }
        return refused == 0;
    }
}
