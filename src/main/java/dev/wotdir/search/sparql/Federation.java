package dev.wotdir.search.sparql;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.Refusal;
import dev.wotdir.outbound.Answer;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.Outbound;
import dev.wotdir.search.QueryBudget;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Query;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.algebra.OpAsQuery;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.core.Substitute;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.Rename;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.resultset.ResultsReader;

/** Runs one query's {@code SERVICE} clauses. Each endpoint is asked once, and its result is joined locally. */
final class Federation {
    private static final String RESULTS = "application/sparql-results+json";
    private static final int BYTES_PER_RECEIVED_BYTE = 4;

    private final Outbound outbound;
    private final long maxBytes;
    private final QueryBudget budget;
    private final Map<List<Object>, List<Binding>> answers = new HashMap<>();

    Federation(Outbound outbound, long maxBytes, QueryBudget budget) {
        this.outbound = outbound;
        this.maxBytes = maxBytes;
        this.budget = budget;
    }

    Stream<Binding> join(OpService service, Binding row) {
        Node endpoint = Substitute.substitute(service.getService(), row);
        return answers.computeIfAbsent(List.of(endpoint, service), any -> answer(endpoint, service)).stream()
                .filter(remote -> {
                    budget.check();
                    return Algebra.compatible(row, remote);
                })
                .map(remote -> Algebra.merge(row, remote));
    }

    private List<Binding> answer(Node endpoint, OpService service) {
        try {
            return ask(Call.url(endpoint.isURI() ? endpoint.getURI() : ""), service);
        } catch (Refusal refusal) {
            if (!service.getSilent()) {
                budget.stop(refusal); // within FILTER EXISTS, ARQ would treat an exception as false
            }
            budget.check();
            return List.of(Binding.builder().build());
        }
    }

    private List<Binding> ask(URI endpoint, OpService service) {
        // ARQ renames the variables that are hidden within subqueries.
        Query query = OpAsQuery.asQuery(Rename.reverseVarRename(service.getSubOp(), true));
        byte[] form = ("query=" + URLEncoder.encode(query.toString(), UTF_8)).getBytes(UTF_8);
        Call call = Call.post(
                endpoint, Map.of("Content-Type", "application/x-www-form-urlencoded", "Accept", RESULTS), form);
        Answer answer =
                budget.await(outbound.fetch(call, maxBytes, budget.account())).successful(call);
        budget.hold((long) BYTES_PER_RECEIVED_BYTE * answer.body().length());
        Set<Var> variables = OpVars.visibleVars(service.getSubOp());
        try {
            var reader = ResultsReader.create().lang(ResultSetLang.RS_JSON).build();
            var rows = reader.readRowSet(new ByteArrayInputStream(answer.body().getBytes()));
            return rows.stream().map(remote -> renamed(remote, variables)).toList();
        } catch (RuntimeException e) {
            throw Outbound.failed(call.url(), "did not answer with " + RESULTS);
        }
    }

    private static Binding renamed(Binding remote, Set<Var> variables) {
        BindingBuilder local = Binding.builder();
        for (Var variable : variables) {
            Node value = remote.get(Var.alloc(Rename.reverseVarRename(variable)));
            if (value != null) {
                local.add(variable, value);
            }
        }
        return local.build();
    }
}
