package dev.wotdir.source.harvest;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.outbound.Answer;
import dev.wotdir.outbound.Call;
import dev.wotdir.uri.References;
import java.net.URI;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A list of TD addresses that a source returned in place of TDs, and the URL of that list. */
record AddressList(List<String> addresses, URI listedAt) {
    private static final int MAX_ADDRESSES = 10_000;

    static AddressList in(Answer answer, AnswerReader reader) {
        JsonNode list = reader.parse(answer.text());
        if (list.size() > MAX_ADDRESSES || !list.valueStream().allMatch(JsonNode::isTextual)) {
            throw Refusal.invalid(Call.withoutQuery(answer.url()) + " did not answer with a list of TDs, or of at most "
                    + MAX_ADDRESSES + " addresses.");
        }
        Set<String> addresses = new LinkedHashSet<>();
        list.forEach(each ->
                reader.remember(addresses, References.resolve(answer.url().toString(), each.textValue())));
        return new AddressList(List.copyOf(addresses), answer.url());
    }

    /** If the address is not allowed, tries its path on the list's host: node-wot lists its other network addresses. */
    Answer get(String address, SourceClient client) {
        try {
            return client.get(address, Map.of());
        } catch (Refusal refusal) {
            if (refusal.reason() != Refusal.Reason.FORBIDDEN
                    || Call.readableUrl(address).getPort() != listedAt.getPort()) {
                throw refusal;
            }
            Answer here = client.get(
                    References.resolve(listedAt.toString(), address.replaceFirst("^[^/]*//[^/]*/*", "/")), Map.of());
            if (!here.isSuccess()) {
                throw refusal;
            }
            return here;
        }
    }
}
