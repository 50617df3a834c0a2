package dev.wotdir.td.rdf;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An object's members, each with the meaning of its name. */
record Members(List<Member> all) {
    private static final Set<String> BESIDE_A_VALUE = Set.of("@type", "@language", "@direction", "@index", "@context");

    static Members of(JsonNode object, ActiveContext context) {
        List<Member> all = new ArrayList<>(object.size());
        for (var member : object.properties()) {
            all.add(new Member(member.getKey(), context.meaning(member.getKey()), member.getValue(), context, object));
        }
        return new Members(all);
    }

    @Nullable
    Member first(String keyword) {
        for (Member member : all) {
            if (member.term().is(keyword)) {
                return member;
            }
        }
        return null;
    }

    Members without(List<String> names) {
        return new Members(
                all.stream().filter(member -> !names.contains(member.name())).toList());
    }

    /** Whether the keyword is the only member that is not dropped. */
    boolean hasOnly(String keyword) {
        return first(keyword) != null
                && all.stream()
                        .allMatch(member -> member.is(keyword) || member.term().isMeaningless());
    }

    /** The keyword's string, or empty. */
    String text(String keyword) {
        Member member = first(keyword);
        return member != null && member.value().isTextual() ? member.value().textValue() : "";
    }

    /** The content of a value, list or set object. Null if it also has properties, which make it a node object. */
    @Nullable
    JsonNode wrapped(String keyword) {
        Member content = first(keyword);
        boolean alone = content != null
                && all.stream()
                        .map(Member::term)
                        .allMatch(term ->
                                term.is(keyword) || term.isMeaningless() || BESIDE_A_VALUE.contains(term.iri()));
        return content != null && alone ? content.value() : null;
    }
}
