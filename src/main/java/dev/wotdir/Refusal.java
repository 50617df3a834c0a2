package dev.wotdir;

import java.util.List;
import java.util.OptionalInt;

/** A request that the directory will not carry out. The message is for the caller and holds no internals. */
public final class Refusal extends RuntimeException {
    /** Each front end maps these to its own error codes, in one place. */
    public enum Reason {
        INVALID,
        NOT_FOUND,
        CONFLICT,
        PRECONDITION_FAILED,
        GONE,
        TOO_LARGE,
        TOO_EXPENSIVE,
        UNAUTHENTICATED,
        INVALID_TOKEN,
        INSUFFICIENT_SCOPE,
        FORBIDDEN,
        RATE_LIMITED,
        TIMED_OUT,
        INTERRUPTED,
        SWITCHED_OFF,
        REMOTE_FAILED,
        UNSUPPORTED_MEDIA_TYPE,
        NOT_ACCEPTABLE,
        METHOD_NOT_ALLOWED,
        UNAVAILABLE
    }

    private static final int MAX_QUOTE_LENGTH = 120;

    private final Reason reason;
    private final List<Mistake> mistakes;
    private final OptionalInt index;
    private final long retrySeconds;

    public Refusal(Reason reason, String detail) {
        this(reason, detail, List.of());
    }

    public Refusal(Reason reason, String detail, List<Mistake> mistakes) {
        this(reason, detail, mistakes, OptionalInt.empty(), 1);
    }

    private Refusal(Reason reason, String detail, List<Mistake> mistakes, OptionalInt index, long retrySeconds) {
        super(detail, null, false, false);
        this.index = index;
        this.retrySeconds = retrySeconds;
        this.reason = reason;
        this.mistakes = List.copyOf(mistakes);
    }

    public static Refusal invalid(String detail) {
        return new Refusal(Reason.INVALID, detail);
    }

    public static Refusal invalid(String detail, List<Mistake> mistakes) {
        return new Refusal(Reason.INVALID, detail, mistakes);
    }

    /** Refuses a document, with its first mistake in the message for clients that show nothing else. */
    public static Refusal invalid(List<Mistake> mistakes) {
        String more = mistakes.size() > 1 ? " (and " + (mistakes.size() - 1) + " more)" : "";
        return invalid("The document is not valid: " + mistakes.get(0) + more + ".", mistakes);
    }

    /** Refuses a document for one mistake. */
    public static Refusal invalidField(String field, String description) {
        return invalid(List.of(new Mistake(field, description)));
    }

    public static Refusal notFound(String kind, String keyName, String key) {
        return new Refusal(Reason.NOT_FOUND, "No " + kind + " has the " + keyName + " " + quote(key) + ".");
    }

    public static Refusal tooExpensive(String detail) {
        return new Refusal(Reason.TOO_EXPENSIVE, detail);
    }

    public static Refusal tooLarge(String detail) {
        return new Refusal(Reason.TOO_LARGE, detail);
    }

    public static Refusal unavailable(String detail) {
        return new Refusal(Reason.UNAVAILABLE, detail);
    }

    public static Refusal rateLimited(String detail, long retrySeconds) {
        return new Refusal(Reason.RATE_LIMITED, detail, List.of(), OptionalInt.empty(), retrySeconds);
    }

    /** The same refusal, for the operation at this index of a batch. */
    public Refusal at(int operation) {
        return new Refusal(reason, getMessage(), mistakes, OptionalInt.of(operation), retrySeconds);
    }

    /** The same refusal, which first says what is refused. */
    public Refusal of(String subject) {
        return new Refusal(reason, subject + " is refused. " + getMessage(), mistakes, index, retrySeconds);
    }

    public Refusal withoutIndex() {
        return new Refusal(reason, getMessage(), mistakes, OptionalInt.empty(), retrySeconds);
    }

    /** Whether a failure is a refusal for this reason. */
    public static boolean is(Throwable failure, Reason reason) {
        return failure instanceof Refusal refusal && refusal.reason == reason;
    }

    /** Whether a failure is a refusal that is not due to the directory being unavailable for now. */
    public static boolean isPermanent(Throwable failure) {
        return failure instanceof Refusal && !is(failure, Reason.UNAVAILABLE);
    }

    /** A caller's text, shortened and in quotes, for use in a message. */
    public static String quote(String text) {
        return "'" + shortened(text) + "'";
    }

    public static String shortened(String text) {
        return Shortening.withEllipsis(text, MAX_QUOTE_LENGTH);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }

    public Reason reason() {
        return reason;
    }

    public List<Mistake> mistakes() {
        return mistakes;
    }

    public OptionalInt index() {
        return index;
    }

    /** How long to wait, if trying again can help. */
    public long retrySeconds() {
        return retrySeconds;
    }
}
