package dev.wotdir.api.coap;

import java.net.DatagramPacket;
import java.net.InetSocketAddress;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.californium.elements.UDPConnector;
import org.eclipse.californium.elements.config.Configuration;

/** Reads datagrams no faster than they are handled, so that the kernel drops the excess. Californium would queue it. */
final class BackpressureConnector extends UDPConnector {
    private static final int MAX_QUEUED = 64;

    private final Executor handlers;
    private final AtomicInteger received = new AtomicInteger();

    BackpressureConnector(InetSocketAddress address, Configuration configuration, Executor handlers) {
        super(address, configuration);
        this.handlers = handlers;
    }

    @Override
    public void processDatagram(DatagramPacket datagram) {
        super.processDatagram(datagram);
        if (received.incrementAndGet() % MAX_QUEUED == 0) {
            CountDownLatch reached = new CountDownLatch(1);
            handlers.execute(reached::countDown);
            try {
                reached.await();
            } catch (InterruptedException stopping) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
