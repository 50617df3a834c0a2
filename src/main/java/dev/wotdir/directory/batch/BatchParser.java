package dev.wotdir.directory.batch;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.wotdir.Refusal;
import dev.wotdir.json.DocumentStream;
import dev.wotdir.json.Json;
import dev.wotdir.memory.Account;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Splits the body of a batch, a JSON array or JSON Lines, into its operations. It blocks. */
public final class BatchParser {
    public static final int MAX_OPERATIONS = 1000;
    public static final int MAX_BYTES = 32 << 20;

    private static final int COPIES = 5;

    private final List<BatchOperation> operations = new ArrayList<>();
    private final Account account;
    private long copies;

    private BatchParser(Account account) {
        this.account = account;
    }

    /**
     * A malformed line spoils only itself. An array that is not well-formed is a {@link Refusal}, since it is not known
     * where its later items begin.
     *
     * @param account is charged until it returns. {@link Batches} then charges its own, which outlives the request.
     */
    public static List<BatchOperation> parse(Reader body, Account account) {
        BatchParser parser = new BatchParser(account);
        try {
            DocumentStream texts = new DocumentStream(body, true, MAX_BYTES).charging(parser::chargeCopies);
            boolean array = texts.isAtArray();
            while (parser.addNext(texts, array)) {}
        } catch (JsonProcessingException e) {
            throw notWellFormed(parser.operations.size(), e);
        } catch (CharacterCodingException e) {
            throw Refusal.invalid("The batch is not valid in its encoding, at or after the operation at index "
                    + parser.operations.size() + ". Send it as UTF-8, or declare its charset.");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        account.give(
                parser.operations.stream().mapToLong(BatchOperation::heapBytes).sum());
        return parser.operations;
    }

    /** A text is charged while it grows, for the copies that are made of it until its document has been cut out. */
    private boolean addNext(DocumentStream texts, boolean array) throws IOException {
        Optional<DocumentStream.Text> next = array ? texts.nextItem() : texts.nextLine();
        if (next.isPresent()) {
            BatchOperation operation = operation(next.get().text(), operations.size(), array);
            account.take(operation.heapBytes());
            operations.add(operation);
        }
        account.give(copies);
        copies = 0;
        return next.isPresent();
    }

    private void chargeCopies(long characters) {
        account.take(COPIES * characters);
        copies += COPIES * characters;
    }

    private static BatchOperation operation(String text, int index, boolean inArray) throws IOException {
        if (index == MAX_OPERATIONS) {
            throw Refusal.tooLarge("A batch may have at most " + MAX_OPERATIONS + " operations.");
        }
        try {
            return OperationParser.parse(text, index);
        } catch (JsonProcessingException e) {
            if (inArray) {
                throw e;
            }
            return new BatchOperation.Malformed(notWellFormed(index, e));
        }
    }

    private static Refusal notWellFormed(int index, JsonProcessingException cause) {
        return OperationParser.malformed(index, "is not well-formed JSON: " + Json.cause(cause));
    }
}
