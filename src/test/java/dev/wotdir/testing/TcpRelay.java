package dev.wotdir.testing;

import dev.wotdir.runtime.Daemons;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** An address on loopback that leads to one port or another, and whose open connections can go silent. */
public final class TcpRelay implements AutoCloseable {
    private final ServerSocket listener;
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final AtomicInteger generation = new AtomicInteger();
    private volatile int target;

    public TcpRelay(int target) {
        this.target = target;
        try {
            listener = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        background(this::accept);
    }

    public String address() {
        return "127.0.0.1:" + listener.getLocalPort();
    }

    /** For new connections. With 0, they are accepted and never answered. */
    public void pointTo(int port) {
        target = port;
    }

    public void closeOpenConnections() {
        sockets.forEach(this::close);
    }

    /** From now on the open connections pass nothing, not even that one end has closed. */
    public void silenceOpenConnections() {
        generation.incrementAndGet();
    }

    private static void background(Runnable work) {
        Daemons.named("relay").newThread(work).start();
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                Socket client = listener.accept();
                sockets.add(client);
                connect(client, target);
            } catch (IOException closed) {
                // The loop ends with the listener.
            }
        }
    }

    private void connect(Socket client, int port) {
        if (port == 0) {
            return;
        }
        try {
            Socket server = new Socket(InetAddress.getLoopbackAddress(), port);
            sockets.add(server);
            int born = generation.get();
            background(() -> copy(client, server, born));
            background(() -> copy(server, client, born));
        } catch (IOException refused) {
            close(client);
        }
    }

    private void copy(Socket from, Socket to, int born) {
        byte[] buffer = new byte[16 << 10];
        try {
            to.setTcpNoDelay(true);
            for (int read; (read = from.getInputStream().read(buffer)) >= 0; ) {
                if (born == generation.get()) {
                    to.getOutputStream().write(buffer, 0, read);
                }
            }
        } catch (IOException ended) {
            // Closed below, as at a clean end.
        }
        close(from);
        if (born == generation.get()) {
            close(to);
        }
    }

    private void close(Socket socket) {
        sockets.remove(socket);
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        closeOpenConnections();
    }
}
