package dev.wotdir.api.http.connection;

import dev.wotdir.td.Json;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import java.util.Map;

/**
 * Gives Problem Details to the empty answers with which Vert.x refuses an HTTP/1 request that it cannot decode. Quarkus has
 * no setting for the handler that writes them.
 */
final class InvalidRequests extends ChannelOutboundHandlerAdapter {
    /** Enough bytes for Vert.x to tell HTTP/1 from HTTP/2, but too few to be a request. */
    private static final int TELLING_BYTES = 3;

    private static final String ENCODER = "httpEncoder";

    private static final Map<Integer, String> DETAILS = Map.of(
            400, "The request is not well-formed HTTP.",
            414, "The request line is too long. A long SPARQL or GraphQL query can be sent by POST.",
            431, "The headers of the request are too large.");

    private InvalidRequests() {}

    /** Passes on a connection's first few bytes, so that Vert.x sets up its encoder, and adds this handler there. */
    static void watch(ChannelHandlerContext context, ByteBuf first) {
        if (context.pipeline().get(ENCODER) == null && first.readableBytes() > TELLING_BYTES) {
            context.fireChannelRead(context.alloc().buffer(TELLING_BYTES).writeBytes(first, TELLING_BYTES));
        }
        if (context.pipeline().get(ENCODER) != null) {
            context.pipeline().addAfter(ENCODER, null, new InvalidRequests());
        }
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        boolean bare = message instanceof FullHttpResponse response
                && DETAILS.containsKey(response.status().code())
                && !response.content().isReadable()
                && !response.headers().contains("Content-Type");
        var unused = context.write(bare ? withProblem((FullHttpResponse) message) : message, promise);
    }

    private static FullHttpResponse withProblem(FullHttpResponse bare) {
        byte[] problem = Json.bytes(Json.object()
                .put("title", bare.status().reasonPhrase())
                .put("status", bare.status().code())
                .put("detail", DETAILS.get(bare.status().code())));
        FullHttpResponse response =
                new DefaultFullHttpResponse(bare.protocolVersion(), bare.status(), Unpooled.wrappedBuffer(problem));
        response.headers()
                .set(bare.headers())
                .set("Content-Type", "application/problem+json")
                .set("Content-Length", problem.length);
        bare.release();
        return response;
    }
}
