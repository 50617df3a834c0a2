package dev.wotdir.api.coap;

import dev.wotdir.Refusal;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.ClientWait;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.memory.Share;
import io.smallrye.mutiny.Uni;
import java.io.ByteArrayOutputStream;
import java.net.InetSocketAddress;
import java.security.Principal;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.eclipse.californium.core.coap.BlockOption;
import org.eclipse.californium.core.coap.CoAP.Code;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Response;

/**
 * Block-wise transfers (RFC 7959) within the memory budget. Californium's implementation allocates whatever size the
 * first block declares, and does not report when it frees it.
 */
final class BlockTransfers {
    private static final int MAX_BLOCK = 1024;
    private static final int TRANSFER_BYTES = 4 << 10;

    /** A peer has one transfer to a resource at a time. */
    private record Key(InetSocketAddress peer, Optional<String> identity, Code method, String resource) {
        static Key of(Request request) {
            return new Key(
                    request.getSourceContext().getPeerAddress(),
                    Optional.ofNullable(request.getSourceContext().getPeerIdentity())
                            .map(Principal::getName),
                    request.getCode(),
                    request.getOptions().getUriString());
        }
    }

    private record Transfer<T>(T content, Account account, ClientWait waiting) {
        void close() {
            waiting.close();
            account.close();
        }
    }

    private final MemoryBudget memory;
    private final int maxBodyBytes;
    private final Map<Key, Transfer<ByteArrayOutputStream>> uploads = new ConcurrentHashMap<>();
    private final Map<Key, Transfer<Response>> downloads = new ConcurrentHashMap<>();

    BlockTransfers(MemoryBudget memory, int maxBodyBytes) {
        this.memory = memory;
        this.maxBodyBytes = maxBodyBytes;
    }

    private <T> Transfer<T> start(Map<Key, Transfer<T>> transfers, Key key, T content, long bytes, Share share) {
        end(transfers, key);
        Account account = memory.openLongLived(share);
        account.take(TRANSFER_BYTES + bytes);
        Transfer<T> transfer = new Transfer<>(content, account, account.waitForClient(() -> {
            transfers.computeIfPresent(key, (any, current) -> current.account().equals(account) ? null : current);
            account.close();
        }));
        Optional.ofNullable(transfers.put(key, transfer)).ifPresent(Transfer::close);
        return transfer;
    }

    private static <T> void end(Map<Key, Transfer<T>> transfers, Key key) {
        Optional.ofNullable(transfers.remove(key)).ifPresent(Transfer::close);
    }

    /**
     * Receives one block of a request's body.
     *
     * @param whole handles the request once it is complete
     */
    Uni<Response> receive(Request request, Share share, Function<Request, Uni<Response>> whole) {
        BlockOption block = request.getOptions().getBlock1();
        Key key = Key.of(request);
        long declared = request.getOptions().hasSize1() ? request.getOptions().getSize1() : 0;
        if (Math.max(declared, block.getOffset() + request.getPayloadSize()) > maxBodyBytes) {
            end(uploads, key);
            Response tooLarge = CoapProblem.of(Refusal.tooLarge("A body may have at most " + maxBodyBytes + " bytes."));
            tooLarge.getOptions().setSize1(maxBodyBytes);
            return Uni.createFrom().item(tooLarge);
        }
        Transfer<ByteArrayOutputStream> upload =
                block.getNum() == 0 ? start(uploads, key, new ByteArrayOutputStream(), 0, share) : uploads.get(key);
        if (upload == null || upload.content().size() != block.getOffset()) {
            end(uploads, key);
            return Uni.createFrom().item(new Response(ResponseCode.REQUEST_ENTITY_INCOMPLETE));
        }
        append(upload, key, request.getPayload());
        if (block.isM()) {
            return Uni.createFrom().item(acknowledging(block, new Response(ResponseCode.CONTINUE)));
        }
        end(uploads, key);
        return whole.apply(withPayload(request, upload.content().toByteArray()))
                .map(response -> acknowledging(block, response));
    }

    private void append(Transfer<ByteArrayOutputStream> upload, Key key, byte[] block) {
        try {
            upload.account().take(2L * block.length); // the buffer grows by doubling
        } catch (Refusal noMemory) {
            end(uploads, key);
            throw noMemory;
        }
        upload.content().writeBytes(block);
        upload.waiting().restart();
    }

    /** Makes a copy, since the original is kept for duplicate detection and must not hold the whole body. */
    private static Request withPayload(Request last, byte[] body) {
        Request whole = new Request(last.getCode());
        whole.setOptions(last.getOptions());
        whole.setSourceContext(last.getSourceContext());
        whole.setLocalAddress(last.getLocalAddress(), false);
        if (!whole.isIntendedPayload()) {
            whole.setUnintendedPayload();
        }
        return whole.setPayload(body);
    }

    private static Response acknowledging(BlockOption block, Response response) {
        response.getOptions()
                .setBlock1(Math.min(block.getSzx(), BlockOption.size2Szx(MAX_BLOCK)), block.isM(), block.getNum());
        return response;
    }

    /** The requested block, if the request continues a download that is still stored. */
    Optional<Response> next(Request request) {
        BlockOption wanted = request.getOptions().getBlock2();
        Key key = Key.of(request);
        Transfer<Response> download = wanted == null || wanted.getNum() == 0 ? null : downloads.get(key);
        if (download == null) {
            return Optional.empty();
        }
        download.waiting().restart();
        Response block = sized(cut(download.content(), wanted), download.content(), request);
        block.getOptions().removeBlock1();
        if (isLast(block)) {
            end(downloads, key);
        }
        return Optional.of(block);
    }

    /** The response itself if it fits in one block. Otherwise the requested block; the rest is stored for later. */
    Response first(Request request, Response answer, Share share) {
        BlockOption wanted = request.getOptions().getBlock2();
        boolean fits = answer.getPayloadSize() <= (wanted == null ? MAX_BLOCK : Math.min(MAX_BLOCK, wanted.getSize()));
        if (fits && (wanted == null || !answer.isSuccess() || answer.getCode() == ResponseCode.CONTINUE)) {
            return sized(answer, answer, request);
        }
        Response block =
                cut(answer, wanted == null ? new BlockOption(BlockOption.size2Szx(MAX_BLOCK), false, 0) : wanted);
        if (!isLast(block)) {
            start(downloads, Key.of(request), answer, answer.getPayloadSize(), share);
        }
        return sized(block, answer, request);
    }

    /** Adds the total size if the request asked for it with a Size2 option. */
    private static Response sized(Response block, Response answer, Request request) {
        if (request.getOptions().hasSize2() && block.getCode() == ResponseCode.CONTENT) {
            block.getOptions().setSize2(answer.getPayloadSize());
        }
        return block;
    }

    private static boolean isLast(Response block) {
        return !block.getOptions().hasBlock2()
                || !block.getOptions().getBlock2().isM();
    }

    private static Response cut(Response answer, BlockOption wanted) {
        int size = Math.min(MAX_BLOCK, wanted.getSize());
        int from = wanted.getOffset();
        int length = answer.getPayloadSize();
        if (from > 0 && from >= length) {
            return new Response(ResponseCode.BAD_OPTION);
        }
        Response block = new Response(answer.getCode());
        block.setOptions(answer.getOptions());
        block.setPayload(Arrays.copyOfRange(answer.getPayload(), from, Math.min(length, from + size)));
        block.getOptions().setBlock2(BlockOption.size2Szx(size), from + size < length, from / size);
        if (from == 0 && size < length) {
            block.getOptions().setSize2(length);
        }
        return block;
    }
}
