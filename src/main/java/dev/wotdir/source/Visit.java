package dev.wotdir.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.directory.Lease;
import dev.wotdir.outbound.Answer;
import dev.wotdir.td.Json;
import dev.wotdir.td.Lookalikes;
import dev.wotdir.td.Part;
import dev.wotdir.td.References;
import dev.wotdir.td.WebThings;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;

/** One visit to a source: it finds out what is there, and takes a Thing or a list of Things in. */
record Visit(Lease lease, Remote remote, Intake intake) {
    private static final int MOST_LINKS = 3;
    private static final String WELL_KNOWN = "/.well-known/wot";

    /** Answers with the pause before the next visit. */
    Duration run() {
        Duration interval = Duration.ofMillis(
                (long) (1000 * lease.task().settings().path("interval").asDouble()));
        Answer answer = locate();
        for (int links = 0; links <= MOST_LINKS; links++) {
            JsonNode known = lease.task().progress();
            if (answer.status() == 304
                    || (answer.isGone() && known.path("single").asBoolean())) {
                // A Thing that says it is gone has left. A list that is missing is more likely a server that is down.
                return unchangedOrGone(answer, interval);
            }
            List<String> texts = Remote.texts(answer);
            boolean single = answer.text().stripLeading().startsWith("{");
            ObjectNode first = single ? remote.parse(texts.get(0)) : Json.object();
            if (is(first, "ThingDirectory")) {
                return new OtherDirectory(lease, remote, intake, first, answer.url()).keepInStep(interval);
            }
            if (!is(first, "ThingLink")) {
                takeAll(answer, texts, single, links == 0);
                return interval;
            }
            answer = remote.get(target(first, answer.url()), Map.of());
        }
        throw Refusal.invalid("The Thing Link leads through more than " + MOST_LINKS + " others.");
    }

    private Duration unchangedOrGone(Answer answer, Duration interval) {
        if (answer.isGone()) {
            intake.allBut(Set.of()).forEach(intake::drop);
        }
        intake.succeeded(
                answer.isGone()
                        ? Json.object().put("single", true)
                        : lease.task().progress());
        return interval;
    }

    /** A bare address is tried as it is, and then where the standard and the WebThings gateway have their Things. */
    private Answer locate() {
        String url = lease.task().url();
        JsonNode known = lease.task().progress();
        Map<String, String> conditions = new HashMap<>();
        known.path("conditions").forEachEntry((name, value) -> conditions.put(name, value.asText()));
        String root = url.replaceFirst("(/things)?/*$", "");
        if (url.matches(".*/things/?")) {
            Answer described = remote.get(root + WELL_KNOWN, Map.of());
            if (isJson(described) && described.text().contains("ThingDirectory")) {
                return described;
            }
        }
        Answer direct = remote.get(url, conditions);
        boolean telling = isJson(direct)
                || direct.status() == 304
                || (direct.isGone()
                        && URI.create(url).getPath().length() > 1
                        && known.path("single").asBoolean());
        return telling
                ? direct
                : Stream.of(WELL_KNOWN, "/things")
                        .map(path -> remote.get(root + path, conditions))
                        .filter(other -> isJson(other) || other.status() == 304)
                        .findFirst()
                        .orElse(direct);
    }

    private static boolean isJson(Answer answer) {
        return answer.isSuccess() && answer.text().stripLeading().matches("(?s)[{\\[].*");
    }

    private static boolean is(JsonNode td, String type) {
        return Json.strings(td.path("@type")).stream().anyMatch(name -> name.equals(type) || name.endsWith(":" + type));
    }

    private static String target(JsonNode link, URI from) {
        return link.path("links")
                .valueStream()
                .filter(each -> each.path("rel").asText().equalsIgnoreCase("describedby"))
                .map(each -> References.resolve(
                        from.toString(),
                        References.inThing(link, each.path("href").asText())))
                .findFirst()
                .orElseThrow(() -> Refusal.invalid("The Thing Link has no describedby link."));
    }

    /** {@code direct} says that the answer came from the source's own address, so its validators will do next time. */
    private void takeAll(Answer first, List<String> firstTexts, boolean single, boolean direct) {
        Set<String> seen = new HashSet<>();
        Set<String> pages = new HashSet<>();
        boolean allRead = true;
        for (Answer page = first; ; ) {
            URI url = page.url();
            for (String text : pages.isEmpty() ? firstTexts : Remote.texts(page)) {
                allRead &= intake.attempt("A document", () -> {
                    ObjectNode td = prepared(remote.parse(text), url, single, seen);
                    seen.add(td.path("id").asText());
                    intake.take(td, Optional.empty());
                });
            }
            Optional<String> next = page.nextPage().filter(pages::add);
            if (next.isEmpty()) {
                break;
            }
            page = remote.get(next.get(), Map.of());
        }
        if (allRead) {
            intake.allBut(seen).forEach(intake::drop);
        }
        ObjectNode progress = Json.object().put("single", single);
        if (direct && pages.isEmpty() && intake.tookAll()) {
            first.header("ETag")
                    .ifPresent(tag -> progress.withObjectProperty("conditions").put("If-None-Match", tag));
            first.header("Last-Modified")
                    .ifPresent(time -> progress.withObjectProperty("conditions").put("If-Modified-Since", time));
        }
        intake.succeeded(progress);
    }

    /** A TD whose references work from anywhere, with an id that is the same at each visit. */
    private ObjectNode prepared(ObjectNode document, URI from, boolean single, Set<String> taken) {
        boolean relative = Lookalikes.isWebThing(document)
                || Part.all(document).stream()
                        .anyMatch(part -> part.kind() != Part.Kind.THING
                                && part.json().has("href")
                                && References.scheme(part.json().path("href").asText())
                                        .isEmpty());
        if (relative || document.has("base")) {
            document.put(
                    "base",
                    References.resolve(from.toString(), document.path("base").asText()));
        }
        ObjectNode td = (ObjectNode) WebThings.converted(document);
        String name = lease.task().url() + (single ? "" : " " + td.path("title").asText());
        for (int twin = 0; !td.has("id"); twin++) {
            String id = "urn:uuid:" + UUID.nameUUIDFromBytes((name + " " + twin).getBytes(UTF_8));
            if (!taken.contains(id)) {
                td.put("id", id);
            }
        }
        return td;
    }
}
