package dev.wotdir.source.harvest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.DocumentStream;
import dev.wotdir.json.Json;
import dev.wotdir.json.TreeSize;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.memory.Share;
import dev.wotdir.outbound.Answer;
import dev.wotdir.outbound.Call;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Decodes and parses the answers of one run, within the memory budget. */
final class AnswerReader implements AutoCloseable {
    private static final Pattern LIST_OF_STRINGS = Pattern.compile("\\[\\s*+\"");

    private record Parsed(String text, JsonNode tree) {}

    /** Charged for the latest answer. */
    final Account latest;

    /** Charged for the ids and addresses that the run keeps. */
    final Account remembered;

    private final Account trees;
    private final int maxNesting;
    private Optional<Parsed> inspected = Optional.empty();

    AnswerReader(int maxNesting, MemoryBudget memory) {
        this.maxNesting = maxNesting;
        this.latest = memory.openLongLived(Share.TRUSTED);
        this.remembered = memory.openLongLived(Share.TRUSTED);
        this.trees = memory.openLongLived(Share.TRUSTED);
    }

    @Override
    public void close() {
        List.of(latest, remembered, trees).forEach(Account::close);
    }

    void forgetLatest() {
        latest.resize(0);
    }

    Answer charged(Answer answer) {
        latest.take(2L * answer.body().length()); // for its documents as strings
        return answer;
    }

    /** Adds a text to a set that is kept for the whole run. */
    void remember(Set<String> texts, String text) {
        remembered.take(sizeOf(text));
        texts.add(text);
    }

    /** The estimated heap size of a text in a set. */
    static long sizeOf(String text) {
        return 100 + 2L * text.length();
    }

    /** The body without leading whitespace; empty unless the response is successful and is text. */
    static String text(Answer answer) {
        try {
            return answer.isSuccess() ? answer.text().stripLeading() : "";
        } catch (Refusal notText) {
            return "";
        }
    }

    /** Judges by the first character only, since a home page may have any content type. */
    static boolean isJson(Answer answer) {
        String text = text(answer);
        return text.startsWith("{") || text.startsWith("[");
    }

    static boolean isListOfAddresses(Answer answer) {
        return LIST_OF_STRINGS.matcher(text(answer)).lookingAt();
    }

    /** Whether its first document is an object that does not describe a Thing. */
    boolean holdsOtherJson(Answer answer) {
        if (!answer.isSuccess() || answer.header("Content-Type").orElse("").matches("application/[lt]d\\+json.*")) {
            return false;
        }
        try {
            return stream(answer)
                    .next()
                    .filter(first -> first.text().startsWith("{") && !describesThing(inspect(first.text())))
                    .isPresent();
        } catch (IOException | Refusal malformed) {
            return false; // reported later, when the response is read
        }
    }

    static boolean describesThing(JsonNode document) {
        return document.has("title") || document.has("name");
    }

    /** The texts of the one document, or of the array's items, in a successful answer. */
    List<String> documents(Answer answer) {
        List<String> texts = new ArrayList<>();
        try {
            DocumentStream documents = stream(answer);
            for (var next = documents.next(); next.isPresent(); next = documents.next()) {
                texts.add(next.get().text());
                if (!next.get().text().startsWith("{")) {
                    break; // refused below; a list of a million numbers would take far more memory than its text
                }
                latest.take(sizeOf(""));
            }
        } catch (IOException e) {
            throw Refusal.invalid(Call.withoutQuery(answer.url()) + " did not answer with Unicode text.");
        }
        boolean whole = texts.stream()
                .allMatch(text -> text.startsWith("{") && text.strip().endsWith("}"));
        if (!whole || text(answer).isEmpty()) {
            throw Refusal.invalid(Call.withoutQuery(answer.url()) + " did not answer with a TD or a list of them.");
        }
        return texts;
    }

    private static DocumentStream stream(Answer answer) throws IOException {
        try {
            return new DocumentStream(new StringReader(answer.text()), false, Integer.MAX_VALUE);
        } catch (Refusal notText) {
            throw new IOException(notText);
        }
    }

    /** Parses a text that {@link #documents} returned. */
    ObjectNode parseObject(String text) {
        return (ObjectNode) parse(text);
    }

    /** Parses a document only to look at it, and keeps the tree for the {@link #parse} that usually follows. */
    ObjectNode inspect(String text) {
        ObjectNode tree = parseObject(text);
        inspected = Optional.of(new Parsed(text, tree));
        return tree;
    }

    /** Returns a tree that the caller may change. */
    JsonNode parse(String text) {
        Optional<JsonNode> kept =
                inspected.filter(parsed -> parsed.text().equals(text)).map(Parsed::tree);
        inspected = Optional.empty();
        return kept.orElseGet(() -> {
            trees.resize(TreeSize.of(text));
            return Json.parse(text, maxNesting);
        });
    }
}
