package dev.wotdir.td.assertion;

import static dev.wotdir.td.assertion.Selection.all;

import dev.wotdir.json.Json;

/** The assertions about a TD's security. */
final class SecurityRules {
    private static final Selection SCHEMES = all("SecurityScheme");
    private static final Selection OTHERS = all("OtherSecurityScheme");
    private static final Selection IN_URI = SCHEMES.having("in", "uri");
    private static final Selection IN_BODY = SCHEMES.having("in", "body");
    private static final Selection OAUTH = all("OAuth2SecurityScheme");
    private static final Selection BEARER = all("BearerSecurityScheme");

    private SecurityRules() {}

    static void addTo(RuleTable rules) {
        rules.td(
                "td-security-mandatory",
                all("Thing")
                        .must(
                                thing -> !Json.strings(thing.at("security").value())
                                        .isEmpty(),
                                "activates no security definition"));
        rules.td(
                "td-security-binding",
                SCHEMES.where(scheme -> !scheme.at("scheme").text().equals("nosec"))
                        .occurs());
        rules.td("td-security-overrides", all("Form").at("security").are(Shape.TEXTS));
        rules.td("td-security-extension", OTHERS.at("scheme").matching(".+:.+").occurs());
        rules.td(
                "td-security-scheme-name",
                SCHEMES.occurs()
                        .and(OTHERS.at("scheme")
                                .must(
                                        name -> name.text().matches(".+:.+"),
                                        "must be a scheme of the standard, or have a prefix"))
                        .unlessReported("undefined-security"));
        rules.td("td-security-vuln-auto", all("AutoSecurityScheme").occurs());
        rules.td(
                "td-security-security-vocab-auto-in-no-name",
                SCHEMES.having("in", "auto").must(scheme -> !scheme.value().has("name"), "should have no name"));

        rules.td(
                "td-security-combo-exclusive-oneof-or-allof",
                all("ComboSecurityScheme")
                        .must(
                                combo -> combo.value().has("oneOf")
                                        != combo.value().has("allOf"),
                                "must have either oneOf or allOf"));
        rules.td(
                "td-security-combo-deprecation",
                all("ComboSecurityScheme")
                        .occurs()
                        .and(all("Any")
                                .at("security")
                                .where(names -> names.value().size() > 1)
                                .isWrong("should be one combo scheme, not a list")));

        Selection client = OAUTH.having("flow", "client");
        rules.td(
                "td-security-oauth2-code-flow",
                OAUTH.having("flow", "code")
                        .must(
                                scheme -> scheme.value().has("authorization")
                                        && scheme.value().has("token"),
                                "must have authorization and token"));
        rules.td(
                "td-security-oauth2-client-flow",
                client.must(scheme -> scheme.value().has("token"), "must have token"));
        rules.td(
                "td-security-oauth2-client-flow-no-auth",
                client.must(scheme -> !scheme.value().has("authorization"), "must not have authorization"));
        rules.td(
                "td-security-bearer-format-extensions_alg",
                BEARER.at("alg").matching("(?!(ES256|ES512-256)$).+").occurs());
        rules.td(
                "td-security-bearer-format-extensions_format",
                BEARER.at("format").matching("(?!(jwt|cwt|jwe|jws)$).+").occurs());

        rules.td("td-security-in-query-over-uri", IN_URI.occurs());
        rules.td(
                "td-security-in-uri-variable",
                IN_URI.occurs().and(document -> document.failureIn("security-uri-variable", "lacks")));
        rules.td(
                "td-security-uri-variables-distinct",
                IN_URI.occurs().and(document -> document.failureIn("security-uri-variable", "is also")));

        Selection pointers = IN_BODY.at("name").matching("/.*");
        rules.td(
                "td-security-body-name-json-pointer",
                IN_BODY.at("name").are(Shape.text("a JSON Pointer", name -> name.startsWith("/"))));
        rules.td(
                "td-security-body-name-json-pointer-array",
                pointers.matching(".*/-(/.*)?").occurs());
    }
}
