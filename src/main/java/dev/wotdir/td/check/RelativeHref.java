package dev.wotdir.td.check;

import dev.wotdir.Mistake;
import dev.wotdir.td.Part;
import dev.wotdir.td.References;
import java.util.stream.Stream;

/** A form has a relative target and no base. Once registered, it would resolve against the directory. */
final class RelativeHref {
    private RelativeHref() {}

    static Stream<Mistake> in(Subject subject) {
        if (subject.isModel() || References.scheme(subject.base()).isPresent()) {
            return Stream.empty();
        }
        return subject.places(Part.Kind.FORM)
                .map(form -> form.at("href"))
                .filter(href -> href.isText() && References.scheme(href.text()).isEmpty())
                .map(href -> href.mistake("is relative, and the TD has no absolute base to resolve it against"));
    }
}
