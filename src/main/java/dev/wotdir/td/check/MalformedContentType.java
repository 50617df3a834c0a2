package dev.wotdir.td.check;

import static dev.wotdir.Refusal.quote;

import dev.wotdir.Mistake;
import dev.wotdir.td.Part;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A content type is not a media type by RFC 9110, section 8.3.1. */
final class MalformedContentType {
    private static final Pattern MEDIA_TYPE =
            Pattern.compile("TOKEN/TOKEN(?:[ \\t]*+;[ \\t]*+(?:TOKEN=(?:TOKEN|\"(?:[^\"\\\\]++|\\\\.)*+\"))?+)*+"
                    .replace("TOKEN", "[\\w!#$%&'*+.^`|~-]++"));

    private MalformedContentType() {}

    static Stream<Mistake> in(Subject subject) {
        return subject.places(Part.Kind.FORM)
                .flatMap(form -> Stream.concat(
                        Stream.of(form, form.at("response")),
                        form.at("additionalResponses").oneOrMany()))
                .map(message -> message.at("contentType"))
                .filter(type -> type.isText() && subject.isSettled(type.text()))
                .filter(type -> !MEDIA_TYPE.matcher(type.text()).matches())
                .map(type ->
                        type.mistake("is " + quote(type.text()) + ", which is no media type such as application/json"));
    }
}
