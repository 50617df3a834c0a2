package dev.wotdir.api.tls;

import dev.wotdir.CannotStart;
import dev.wotdir.runtime.Daemons;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.vertx.http.HttpServerOptionsCustomizer;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.KeyCertOptions;
import io.vertx.core.net.PemKeyCertOptions;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/**
 * Reads the files of {@code --tls-cert} and {@code --tls-key} every second, and serves a changed pair if it is usable.
 * It compares contents, so it does not matter whether a file is rewritten, renamed or reached by a swapped link.
 * Quarkus's own reload is not used, since it does not check that the key belongs to the certificate.
 */
@Singleton
class CertificateReload implements HttpServerOptionsCustomizer {
    private static final Logger LOG = Logger.getLogger(CertificateReload.class);

    private record Contents(Buffer certificates, Buffer key) {}

    private final Vertx vertx;
    private final Optional<String> certificateFile;
    private final Optional<String> keyFile;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(Daemons.named("tls"));

    CertificateReload(
            Vertx vertx,
            @ConfigProperty(name = "quarkus.http.ssl.certificate.files") Optional<String> certificateFile,
            @ConfigProperty(name = "quarkus.http.ssl.certificate.key-files") Optional<String> keyFile) {
        this.vertx = vertx;
        this.certificateFile = certificateFile;
        this.keyFile = keyFile;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // the poller logs its own failures
    public void customizeHttpsServer(HttpServerOptions options) {
        if (certificateFile.isPresent()
                && keyFile.isPresent()
                && options.getKeyCertOptions() instanceof PemKeyCertOptions pem
                && pem.getCertValues().size() == 1) {
            Contents first = new Contents(pem.getCertValue(), pem.getKeyValue());
            Watch watch = new Watch(Path.of(certificateFile.get()), Path.of(keyFile.get()), first);
            options.setKeyCertOptions(KeyCertOptions.wrap(watch.keys));
            timer.scheduleWithFixedDelay(watch::poll, 1, 1, TimeUnit.SECONDS);
        }
    }

    void stop(@Observes ShutdownEvent shutdown) {
        timer.shutdown();
    }

    /** Used only by the timer's thread. Empty contents mean that a file could not be read. */
    private final class Watch {
        private final Path certificates;
        private final Path key;
        private final ServerKeys keys;
        private Optional<Contents> lastRead;
        private Optional<Contents> lastHandled;

        Watch(Path certificates, Path key, Contents first) {
            this.certificates = certificates;
            this.key = key;
            lastRead = Optional.of(first);
            lastHandled = lastRead;
            try {
                keys = new ServerKeys(parse(first));
            } catch (GeneralSecurityException e) {
                throw new CannotStart(
                        "Cannot serve HTTPS with " + certificates + " and " + key + ": " + e.getMessage() + ".", e);
            }
        }

        /** Acts only when two successive reads agree, so that a writer has time to finish both files. */
        void poll() {
            Optional<Contents> now = read();
            boolean settled = now.equals(lastRead);
            lastRead = now;
            if (settled && !now.equals(lastHandled)) {
                lastHandled = now;
                now.ifPresentOrElse(this::load, () -> keepOld("a file cannot be read"));
            }
        }

        private Optional<Contents> read() {
            try {
                return Optional.of(new Contents(
                        Buffer.buffer(Files.readAllBytes(certificates)), Buffer.buffer(Files.readAllBytes(key))));
            } catch (IOException e) {
                return Optional.empty();
            }
        }

        private void load(Contents contents) {
            try {
                CertifiedKey renewed = parse(contents);
                keys.replace(renewed);
                LOG.infof("Reloaded the TLS certificate from %s: %s.", certificates, renewed);
            } catch (GeneralSecurityException | RuntimeException e) {
                keepOld(String.valueOf(e.getMessage()));
            }
        }

        private CertifiedKey parse(Contents contents) throws GeneralSecurityException {
            return CertifiedKey.parse(vertx, contents.certificates(), contents.key());
        }

        private void keepOld(String reason) {
            LOG.warnf("Kept the old TLS certificate after a change to %s or %s: %s.", certificates, key, reason);
        }
    }
}
