package dev.wotdir.td;

import com.networknt.schema.ExecutionContext;
import com.networknt.schema.format.Format;
import com.networknt.schema.format.IriReferenceFormat;
import java.util.regex.Pattern;

/** An IRI reference that may hold template expressions, which TD 1.0 allows in its text and forgets in its schema. */
final class IriTemplateFormat implements Format {
    private static final Pattern EXPRESSION = Pattern.compile("\\{[^{}]*+}");

    private final Format reference = new IriReferenceFormat();

    @Override
    public String getName() {
        return "iri-template";
    }

    @Override
    public boolean matches(ExecutionContext context, String value) {
        return reference.matches(context, EXPRESSION.matcher(value).replaceAll("x"));
    }
}
