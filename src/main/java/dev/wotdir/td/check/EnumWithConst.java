package dev.wotdir.td.check;

import dev.wotdir.Mistake;
import java.util.stream.Stream;

/** A data schema has both {@code enum} and {@code const}. */
final class EnumWithConst {
    private EnumWithConst() {}

    static Stream<Mistake> in(Subject subject) {
        return subject.dataSchemas()
                .filter(schema ->
                        schema.at("enum").exists() && schema.at("const").exists())
                .map(schema -> schema.mistake("has both enum and const, so no value but the const can be valid"));
    }
}
