package dev.wotdir.api.http.connection;

import dev.wotdir.api.Problem;
import dev.wotdir.json.Json;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import java.util.Map;

/**
 * Gives Problem Details to the empty answers with which Vert.x refuses an HTTP/1 request that it cannot decode. Quarkus
 * has no setting for the handler that writes them.
 */
final class InvalidRequests extends ChannelOutboundHandlerAdapter {
    /** Enough bytes for Vert.x to tell HTTP/1 from HTTP/2, but too few to be a request. */
    private static final int PREFIX_BYTES = 3;

    private static final String ENCODER = "httpEncoder";

    private static final Map<Integer, String> DETAILS = Map.of(
            400, "The request is not well-formed HTTP.",
            414, "The request line is too long. A long SPARQL or GraphQL query can be sent by POST.",
            431, "The headers of the request are too large.");

    private InvalidRequests() {}

    /** Passes on a connection's first few bytes, so that Vert.x sets up its encoder, and adds this handler there. */
    static void watch(ChannelHandlerContext context, ByteBuf first) {
        if (context.pipeline().get(ENCODER) == null && first.readableBytes() > PREFIX_BYTES) {
            context.fireChannelRead(context.alloc().buffer(PREFIX_BYTES).writeBytes(first, PREFIX_BYTES));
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
        int status = bare.status().code();
        byte[] problem = Json.bytes(new Problem(status, DETAILS.getOrDefault(status, "")).json());
        FullHttpResponse response =
                new DefaultFullHttpResponse(bare.protocolVersion(), bare.status(), Unpooled.wrappedBuffer(problem));
        response.headers()
                .set(bare.headers())
                .set("Content-Type", Problem.MEDIA_TYPE)
                .set("Content-Length", problem.length);
        bare.release();
        return response;
    }
}
