package dev.wotdir.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** All that a release can read of {@link StoredData}, by REST and GraphQL. */
record Reads(List<Operation> operations, GraphQlApi graphQl) {
    static Reads offeredBy(Client release) {
        return new Reads(Operation.allOf(release), GraphQlApi.of(release));
    }

    /** The requests hold this server's cursors and event ids. None may fail, since two errors would count as equal. */
    Map<Request, Answer> answersOf(Client server, StoredData data) {
        Map<Request, Answer> answers = server.sendAll(Stream.concat(
                        new RestReads(operations, data, server).all().stream(), graphQl.reads(data, server).stream())
                .toList());
        assertThat(answers.entrySet())
                .filteredOn(entry -> failed(entry.getKey(), entry.getValue()))
                .as("reads that failed")
                .isEmpty();
        return answers;
    }

    private static boolean failed(Request request, Answer answer) {
        return request.path().equals("/graphql")
                ? answer.json().has("errors")
                : answer.status() >= 400 && !request.headers().containsKey("If-Match");
    }

    /** Repeats each read that had an ETag with that tag in {@code If-None-Match}. */
    static void assertNotModified(Map<Request, Answer> earlier, Client server) {
        List<Request> conditional = earlier.keySet().stream()
                .filter(request -> earlier.get(request).status() == 200)
                .filter(request -> earlier.get(request).headers().containsKey("ETag"))
                // The time of reading is never the same, and the directory's descriptions of itself may grow.
                .filter(request -> !request.query().containsKey("retrieved"))
                .filter(request -> !request.path().startsWith("/.well-known/"))
                .filter(request -> !Answer.hasCorrectedTags(request))
                .map(request -> request.withHeader(
                        "If-None-Match", earlier.get(request).headers().get("ETag")))
                .toList();
        assertThat(conditional)
                .isNotEmpty()
                .filteredOn(request -> server.send(request).status() != 304)
                .as("reads whose ETag was not taken")
                .isEmpty();
    }
}
