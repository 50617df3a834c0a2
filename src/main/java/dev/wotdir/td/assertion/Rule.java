package dev.wotdir.td.assertion;

/** Decides one assertion for one document. */
interface Rule {
    Verdict test(TestedDocument document);

    /** Fails if either does, and otherwise passes if either does. */
    default Rule and(Rule other) {
        return document -> test(document).or(other.test(document));
    }

    /** Also fails for a finding of one of the validation report's checks. */
    default Rule unlessReported(String check) {
        return and(document -> document.failureIn(check, ""));
    }

    /** Is not shown by a document that has none of these places. */
    default Rule given(Selection selection) {
        return document -> selection.in(document).findAny().isPresent() ? test(document) : Verdict.NOT_SHOWN;
    }
}
