package dev.wotdir.td.assertion;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The rule for each assertion of TD 1.1, by its id. An id with an underscore is a child of the id before that. */
final class RuleTable {
    /** These are about what a program does or a Thing is, which no document shows. */
    private static final String UNTESTABLE = """
            bindings-server-accept client-data-schema client-data-schema-accept-extras client-data-schema-no-extras
            client-uri-template server-data-schema server-data-schema-extras server-uri-template
            context-default-language-direction-independence context-ns-td10-namespacev10
            vocabulary-defaults default-AdditionalResponseContentType default-alg default-contentType default-format
            default-http-method default-http-method_get default-http-method_post default-http-method_put
            default-idempotent default-in-apikey default-in-basic default-in-bearer default-in-digest default-observable
            default-op-actions default-op-events default-op-properties default-qop default-readOnly default-safe
            default-success default-writeOnly expectedResponse-default-contentType format-validation-other-values
            json-open_accept-byte-order ns-multilanguage-content-negotiation
            ns-multilanguage-content-negotiation-no-multi ns-multilanguage-content-negotiation-optional
            privacy-auth-users-only privacy-centralized-ids privacy-essential-metadata-only privacy-mutable-identifiers
            privacy-temp-id-metadata processor-bidi-isolation processor-serialization producer-mixed-direction
            security-body-name-json-pointer-creatable security-body-name-json-pointer-type
            security-jsonld-expansion security-mutual-auth-td security-no-execution security-no-extras
            security-no-secrets security-oauth-limits security-remote-context security-server-auth-td
            security-static-context text-direction-first-strong text-direction-language-tag""";

    /** These need a second document, such as the model that one extends. */
    private static final String UNTESTABLE_IN_MODELS = """
            derivation-validity overwrite-interaction overwrite-types ref-recursive-extensions
            td-generation-processor-optional td-generation-processor-required tmRef-overwrite-process
            tmRef-overwrite-semantic-meaning tmRef2""";

    static final RuleTable ALL = new RuleTable();

    private final Map<String, Rule> ofTds = new HashMap<>();
    private final Map<String, Rule> ofModels = new HashMap<>();
    private final Map<String, Set<String>> children = new HashMap<>();
    private final NavigableMap<String, Verdict> initial = new TreeMap<>();

    private RuleTable() {
        TermRules.addTo(this);
        TdRules.addTo(this);
        SecurityRules.addTo(this);
        ModelRules.addTo(this);
        Vocabulary.words(UNTESTABLE).forEach(id -> initial.put("td-" + id, Verdict.UNTESTABLE));
        Vocabulary.words(UNTESTABLE_IN_MODELS).forEach(id -> initial.put("tm-" + id, Verdict.UNTESTABLE));
    }

    /** Gives a rule for TDs to one or more ids. */
    void td(String ids, Rule rule) {
        Vocabulary.words(ids).forEach(id -> add(id, rule, ofTds));
    }

    /** The same for Thing Models. */
    void model(String ids, Rule rule) {
        Vocabulary.words(ids).forEach(id -> add(id, rule, ofModels));
    }

    private void add(String id, Rule rule, Map<String, Rule> rules) {
        rules.put(id, rule);
        initial.put(id, Verdict.NOT_SHOWN);
        if (id.contains("_")) {
            String parent = id.substring(0, id.indexOf('_'));
            children.computeIfAbsent(parent, any -> new TreeSet<>()).add(id);
            initial.put(parent, Verdict.NOT_SHOWN);
        }
    }

    /** Every id, with its verdict while no document has been tested. */
    NavigableMap<String, Verdict> initial() {
        return new TreeMap<>(initial);
    }

    /** As in W3C's reports, a parent passes only if all its children do. */
    Map<String, Verdict> test(TestedDocument document) {
        Map<String, Verdict> verdicts = new HashMap<>();
        (document.isModel() ? ofModels : ofTds).forEach((id, rule) -> verdicts.put(id, rule.test(document)));
        children.forEach((parent, ids) -> {
            List<Verdict> all = ids.stream()
                    .map(id -> verdicts.getOrDefault(id, Verdict.NOT_SHOWN))
                    .toList();
            Verdict worst = all.stream().reduce(verdicts.getOrDefault(parent, Verdict.NOT_SHOWN), Verdict::or);
            verdicts.put(
                    parent, worst.equals(Verdict.PASS) && all.contains(Verdict.NOT_SHOWN) ? Verdict.NOT_SHOWN : worst);
        });
        return verdicts;
    }
}
