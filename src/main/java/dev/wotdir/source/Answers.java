package dev.wotdir.source;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.memory.Account;
import dev.wotdir.outbound.Answer;
import dev.wotdir.outbound.Call;
import dev.wotdir.td.DocumentStream;
import dev.wotdir.td.Json;
import dev.wotdir.td.TreeSize;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Decodes and parses a source's responses, within the memory budget.
 *
 * @param latest is charged for the latest response
 * @param trees is charged for the latest document that was parsed
 * @param remembered is charged for the ids and addresses that the run keeps
 */
record Answers(int maxNesting, Account latest, Account trees, Account remembered) {
    private static final Pattern LIST_OF_STRINGS = Pattern.compile("\\[\\s*+\"");

    void forgetLatest() {
        latest.resize(0);
    }

    Answer charged(Answer answer) {
        latest.take(2L * answer.body().length()); // for its documents as strings
        return answer;
    }

    /** Adds a text to a set that is kept for the whole run. */
    boolean remember(Set<String> texts, String text) {
        remembered.take(sizeOf(text));
        return texts.add(text);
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
                    .filter(first -> first.text().startsWith("{") && !describesThing(parse(first.text())))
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
        return new DocumentStream(
                new ByteArrayInputStream(answer.body().getBytes()), Optional.empty(), false, Integer.MAX_VALUE);
    }

    /** Parses a text that {@link #documents} returned. */
    ObjectNode parseObject(String text) {
        return (ObjectNode) parse(text);
    }

    JsonNode parse(String text) {
        trees.resize(TreeSize.of(text));
        return Json.parse(text, maxNesting);
    }
}
