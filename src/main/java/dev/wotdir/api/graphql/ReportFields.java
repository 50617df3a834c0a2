package dev.wotdir.api.graphql;

import dev.wotdir.api.graphql.engine.Operation;
import dev.wotdir.directory.WebThings;
import dev.wotdir.json.DocumentStream;
import dev.wotdir.td.check.Finding;
import dev.wotdir.thingmodel.AssertionTester;
import dev.wotdir.thingmodel.ValidationReports;
import io.smallrye.graphql.api.Context;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import jakarta.json.JsonValue;
import java.io.StringReader;
import java.util.List;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.GraphQLApi;
import org.eclipse.microprofile.graphql.Name;
import org.eclipse.microprofile.graphql.NonNull;
import org.eclipse.microprofile.graphql.Query;

/** What looks at a document and stores nothing: the validation report, the assertion tester and a conversion. */
@GraphQLApi
@Singleton
public record ReportFields(ValidationReports reports, AssertionTester tester, WebThings webThings) {
    @Name("Finding")
    @Description("One thing that a check has found")
    public record FindingType(
            @Description("Where, as in properties.on.forms.0")
            String field,

            @Description("What is wrong there") String description,
            @Description("The stable name of the check") String check) {
        static List<FindingType> of(List<Finding> findings) {
            return findings.stream()
                    .map(found -> new FindingType(found.field(), found.description(), found.check()))
                    .toList();
        }
    }

    @Description("What the checks have found in a document")
    public record ValidationReport(
            @Description("Whether there is no error") boolean valid,
            @Description("What the standard forbids") List<@NonNull FindingType> errors,
            @Description("What a consumer may trip over") List<@NonNull FindingType> warnings) {}

    @Name("AssertionResult")
    @Description("What some documents show of one assertion of TD 1.1")
    public record AssertionType(
            @Description("The assertion's id") String id,

            @Description("pass, fail, not-impl, or null if no document can show it")
            String status,

            @Description("Where and why it has failed; otherwise empty")
            String comment) {}

    @Query
    @Description("Checks a TD, a Thing Model or an SDF file, and stores nothing")
    public Uni<ValidationReport> validate(
            Context context, @Description("The document, or a string that holds it") JsonValue document) {
        Operation operation = Operation.of(context);
        return reports.of(operation.caller(), document.toString(), operation.base())
                .map(report -> new ValidationReport(
                        report.valid(), FindingType.of(report.errors()), FindingType.of(report.warnings())));
    }

    @Query
    @Description(
            "The TD for a Mozilla WebThings description, as import makes it; any other document as it is. For writers")
    public Uni<JsonValue> convertWebThing(
            Context context, @Description("The document, or a string that holds it") JsonValue document) {
        Operation operation = Operation.of(context);
        return operation.json(webThings.convert(operation.caller(), document.toString()));
    }

    @Query
    @Description("Which assertions of TD 1.1 some TDs or Thing Models show")
    public Uni<List<@NonNull AssertionType>> assertions(
            Context context,
            @Description("A document or an array of them, or a string that holds that") JsonValue documents) {
        DocumentStream stream = new DocumentStream(new StringReader(documents.toString()), false, Integer.MAX_VALUE);
        return tester.test(Operation.of(context).caller(), stream)
                .map(report -> report.rows().stream()
                        .map(row -> new AssertionType(row.id(), row.status(), row.comment()))
                        .toList());
    }
}
