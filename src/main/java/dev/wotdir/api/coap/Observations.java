package dev.wotdir.api.coap;

import dev.wotdir.access.Caller;
import dev.wotdir.directory.Catalog;
import dev.wotdir.directory.feed.ChangeFeed;
import dev.wotdir.directory.feed.EventFilter;
import dev.wotdir.directory.feed.Watch;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.runtime.RepeatingJobs;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Change;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.californium.core.CoapResource;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.network.Exchange;
import org.eclipse.californium.core.observe.ObserveRelation;
import org.eclipse.californium.core.server.MessageDeliverer;
import org.eclipse.californium.core.server.ServerMessageDeliverer;
import org.eclipse.californium.core.server.resources.Resource;
import org.eclipse.californium.elements.config.Configuration;

/** CoAP Observe for Things. Californium notifies by resource, so each observation gets a resource of its own. */
@Singleton
class Observations {
    private static final int OBSERVER_BYTES = 6 << 10;

    private final ChangeFeed feed;
    private final Catalog catalog;
    private final Vertx vertx;
    private final MemoryBudget memory;
    private final RepeatingJobs jobs;
    private final Map<ThingId, Set<CoapResource>> observed = new ConcurrentHashMap<>();

    Observations(ChangeFeed feed, Catalog catalog, MemoryBudget memory, Vertx vertx, RepeatingJobs jobs) {
        this.catalog = catalog;
        this.vertx = vertx;
        this.memory = memory;
        this.feed = feed;
        this.jobs = jobs;
    }

    /** Passes every request to the dispatcher, and starts to follow the changes. */
    MessageDeliverer deliverer(CoapDispatcher dispatcher, Configuration configuration) {
        jobs.repeat(Duration.ofSeconds(1), this::follow);
        Resource anything = new Target(dispatcher, Optional.empty());
        return new ServerMessageDeliverer(anything, configuration) {
            @Override
            protected Resource findResource(Exchange exchange) {
                Request request = exchange.getRequest();
                Optional<Observed> thing = CoapRoutes.thingId(request)
                        .filter(id -> request.isObserve())
                        .map(id -> new Observed(id, request));
                return thing.isPresent() ? new Target(dispatcher, thing) : anything;
            }
        };
    }

    /**
     * One watch of all namespaces serves every observer, since a notification only repeats that observer's own request.
     * After the watch restarts, changes may have been missed, so all observers are notified.
     */
    private Uni<Void> follow() {
        EventFilter all = new EventFilter(EnumSet.allOf(Change.Kind.class), Optional.empty(), Optional.empty(), false);
        Uni<Watch> watch = feed.watch(Caller.anyone(), OptionalLong.empty(), all)
                .invoke(() -> observed.keySet().forEach(this::changed));
        Multi<Change> changes = watch.onItem().transformToMulti(Watch::changes);
        return changes.invoke(change -> changed(change.thingId())).onItem().ignoreAsUni();
    }

    private void changed(ThingId id) {
        observed.getOrDefault(id, Set.of()).forEach(CoapResource::changed);
    }

    private record Observed(ThingId id, Request request) {}

    private final class Target extends CoapResource {
        private final CoapDispatcher dispatcher;
        private final Optional<ThingId> id;
        private final Optional<RenewalWatch> renewals;
        private volatile Optional<Account> account = Optional.empty();

        Target(CoapDispatcher dispatcher, Optional<Observed> thing) {
            super("");
            this.dispatcher = dispatcher;
            this.id = thing.map(Observed::id);
            this.renewals = thing.map(one -> new RenewalWatch(
                    () -> catalog.get(dispatcher.callerInNamespace(one.request()), one.id()), vertx, this::changed));
            setObservable(id.isPresent());
        }

        @Override
        public void handleRequest(Exchange exchange) {
            Runnable answer = () -> dispatcher.answer(exchange);
            renewals.filter(any -> dispatcher.mayObserve(exchange.getRequest()))
                    .ifPresentOrElse(watch -> watch.beforeSending(answer), answer);
        }

        @Override
        public void addObserveRelation(ObserveRelation relation) {
            super.addObserveRelation(relation);
            renewals.ifPresent(RenewalWatch::start);
            observed.compute(id.orElseThrow(), (any, others) -> {
                Set<CoapResource> targets = others == null ? ConcurrentHashMap.newKeySet() : others;
                targets.add(this);
                return targets;
            });
            Account held = memory.openLongLived(
                    dispatcher.caller(relation.getExchange().getRequest()).share());
            account = Optional.of(held);
            if (!held.tryResize(OBSERVER_BYTES)) {
                relation.cancel(); // the answer then lacks the Observe option, which tells the client
            }
        }

        @Override
        public void removeObserveRelation(ObserveRelation relation) {
            super.removeObserveRelation(relation);
            renewals.ifPresent(RenewalWatch::stop);
            account.ifPresent(Account::close);
            observed.computeIfPresent(
                    id.orElseThrow(), (any, targets) -> targets.remove(this) && targets.isEmpty() ? null : targets);
        }
    }
}
