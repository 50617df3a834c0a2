package dev.wotdir.api.coap;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.Refusal;
import dev.wotdir.Refusal.Reason;
import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.api.ListingRequest;
import dev.wotdir.bytes.Encodings;
import dev.wotdir.directory.Registrar;
import dev.wotdir.directory.Written;
import dev.wotdir.directory.view.Representation;
import dev.wotdir.directory.view.ThingViews;
import dev.wotdir.memory.Account;
import dev.wotdir.search.listing.Listings;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Precondition;
import dev.wotdir.thing.Thing;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.coap.MediaTypeRegistry;
import org.eclipse.californium.core.coap.OptionSet;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Response;

/** The Things API over CoAP. An ETag has the revision and the stamp's low bits, so a renewal changes it too. */
@Singleton
record CoapThings(ThingViews views, Listings listings, Registrar registrar, Settings settings) {
    static final int TD = 432;

    private static final int MERGE_PATCH = 52;
    private static final int MAX_OPTION_BYTES = 255;

    /** The low bits of an ETag that hold the stamp. Revisions after a restore need the other 53. */
    private static final int STAMP_BITS = 11;

    Uni<Response> one(Caller caller, ThingId id, Request request, Account account) {
        Precondition precondition = precondition(request.getOptions());
        // Switch on the name: a switch on the enum would make the native build initialise Californium.
        return switch (request.getCode().name()) {
            case "GET" -> get(caller, id, request, account);
            case "PUT" -> acknowledged(registrar.put(caller, Optional.of(id), text(request, TD), precondition));
            case "PATCH", "IPATCH" -> {
                String patch = request.getPayloadSize() == 0 ? "{}" : text(request, MERGE_PATCH);
                yield acknowledged(registrar.patch(caller, id, patch, precondition));
            }
            case "DELETE" -> registrar.delete(caller, id, precondition).map(gone -> new Response(ResponseCode.DELETED));
            default -> throw new Refusal(Reason.METHOD_NOT_ALLOWED, "A Thing does not take " + request.getCode() + ".");
        };
    }

    private Uni<Response> get(Caller caller, ThingId id, Request request, Account account) {
        Representation wanted = Representation.of(Representation.TD, CoapRoutes.query(request), Optional::empty);
        return views.get(caller, id, wanted, account).chain(view -> {
            int format = CoapRoutes.format(request, TD, MediaTypeRegistry.APPLICATION_JSON);
            return view.content().map(content -> tagged(CoapRoutes.content(format, content), view.thing()));
        });
    }

    Uni<Response> create(Caller caller, Request request) {
        return acknowledged(registrar.create(caller, text(request, TD), ThingId.random()));
    }

    /** The whole listing is kept in memory for block-wise transfer, so the maximum body size limits it. */
    Uni<Response> list(Caller caller, Request request, Account account) {
        long maxBytes = settings.maxBodySize().asLongValue();
        int format = CoapRoutes.format(request, MediaTypeRegistry.APPLICATION_JSON, TD);
        ListingRequest wanted = new ListingRequest(CoapRoutes.query(request), "/" + CoapRoutes.THINGS);
        return listings.list(caller, wanted.filters(), wanted.page())
                .invoke(listing -> account.take(listing.pageKeys().keys().bytes()))
                .chain(listing -> wanted.body(listing).collect().in(ByteArrayOutputStream::new, (all, chunk) -> {
                    account.take(3L * chunk.length);
                    all.writeBytes(chunk);
                    if (all.size() > maxBytes) {
                        throw Refusal.tooExpensive(
                                "The listing is larger than " + maxBytes + " bytes. Page it with limit.");
                    }
                }))
                .map(all -> CoapRoutes.content(format, all.toByteArray()));
    }

    private static String text(Request request, int proper) {
        if (!List.of(proper, MediaTypeRegistry.APPLICATION_JSON, MediaTypeRegistry.UNDEFINED)
                .contains(request.getOptions().getContentFormat())) {
            throw new Refusal(Reason.UNSUPPORTED_MEDIA_TYPE, "Send this with the content format " + proper + ".");
        }
        return Encodings.decode(request.getPayload(), Optional.empty());
    }

    private static Precondition precondition(OptionSet options) {
        List<String> revisions = options.getIfMatch().stream()
                .map(tag -> tag.length == 0
                        ? "*"
                        : new BigInteger(1, tag).shiftRight(STAMP_BITS).toString())
                .toList();
        return new Precondition(
                Optional.of(revisions).filter(some -> !some.isEmpty()).map(Precondition.Revisions::of),
                options.hasIfNoneMatch() ? Optional.of(Precondition.Revisions.of(List.of("*"))) : Optional.empty());
    }

    private static Uni<Response> acknowledged(Uni<Written> write) {
        return write.map(written -> {
            Response response = new Response(written.created() ? ResponseCode.CREATED : ResponseCode.CHANGED);
            String id = written.thing().id().value();
            if (written.created() && id.getBytes(UTF_8).length <= MAX_OPTION_BYTES) {
                response.getOptions().addLocationPath(CoapRoutes.THINGS).addLocationPath(id);
            }
            return tagged(response, written.thing());
        });
    }

    private static Response tagged(Response response, Thing thing) {
        long tag = thing.revision() << STAMP_BITS | (thing.stamp() & ((1 << STAMP_BITS) - 1));
        response.getOptions()
                .addETag(ByteBuffer.allocate(Long.BYTES).putLong(tag).array());
        return response;
    }
}
