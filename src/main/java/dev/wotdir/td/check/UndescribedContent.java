package dev.wotdir.td.check;

import dev.wotdir.Mistake;
import java.util.List;
import java.util.stream.Stream;

/** A data schema says that a value is an object or an array, but not what it holds. */
final class UndescribedContent {
    private static final List<String> DESCRIBED_OTHERWISE = List.of("oneOf", "enum", "const", "tm:ref");

    private UndescribedContent() {}

    static Stream<Mistake> objectsIn(Subject subject) {
        return in(subject, "object", "properties");
    }

    static Stream<Mistake> arraysIn(Subject subject) {
        return in(subject, "array", "items");
    }

    private static Stream<Mistake> in(Subject subject, String type, String content) {
        if (subject.inherits()) {
            return Stream.empty();
        }
        return subject.dataSchemas()
                .filter(schema -> schema.at("type").text().equals(type)
                        && !schema.at(content).exists())
                .filter(schema -> DESCRIBED_OTHERWISE.stream().noneMatch(schema.value()::has))
                .map(schema -> schema.mistake("is an " + type + " without " + content + ", so its content is unknown"));
    }
}
