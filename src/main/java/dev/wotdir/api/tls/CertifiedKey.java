package dev.wotdir.api.tls;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.PemKeyCertOptions;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.X509KeyManager;

/** A private key, and a chain whose first certificate is for that key. */
record CertifiedKey(PrivateKey key, List<X509Certificate> chain) {
    /** Vert.x would ignore an unfinished BEGIN line, and serve the chain without its last certificate. */
    private static final Pattern CUT_IN_A_BEGIN_LINE = Pattern.compile("\n-{1,5}(B[A-Z -]*)?\\z");

    private static final String UNREADABLE =
            "the files are not a complete PEM certificate chain and an unencrypted RSA or EC key";

    /** A failure's message is shown to the operator, so it quotes nothing from the files. */
    static CertifiedKey parse(Vertx vertx, Buffer certificates, Buffer key) throws GeneralSecurityException {
        if (CUT_IN_A_BEGIN_LINE.matcher(certificates.toString(US_ASCII)).find()) {
            throw new GeneralSecurityException(UNREADABLE);
        }
        CertifiedKey parsed;
        try {
            var pem = new PemKeyCertOptions().setCertValue(certificates).setKeyValue(key);
            parsed = onlyEntry((X509KeyManager) pem.getKeyManagerFactory(vertx).getKeyManagers()[0]);
        } catch (Exception e) {
            throw new GeneralSecurityException(UNREADABLE, e);
        }
        if (!parsed.keyFitsCertificate()) {
            throw new GeneralSecurityException("the key does not belong to the certificate");
        }
        return parsed;
    }

    private static CertifiedKey onlyEntry(X509KeyManager keys) {
        String alias = Stream.of("RSA", "EC")
                .map(algorithm -> keys.getServerAliases(algorithm, null))
                .filter(Objects::nonNull)
                .flatMap(Stream::of)
                .findFirst()
                .orElseThrow();
        return new CertifiedKey(keys.getPrivateKey(alias), List.of(keys.getCertificateChain(alias)));
    }

    X509Certificate certificate() {
        return chain.get(0);
    }

    private boolean keyFitsCertificate() throws GeneralSecurityException {
        byte[] message = certificate().getEncoded();
        Signature signature =
                Signature.getInstance(key.getAlgorithm().equals("RSA") ? "SHA256withRSA" : "SHA256withECDSA");
        signature.initSign(key);
        signature.update(message);
        byte[] signed = signature.sign();
        signature.initVerify(certificate().getPublicKey());
        signature.update(message);
        try {
            return signature.verify(signed);
        } catch (SignatureException ofAnotherLength) {
            return false;
        }
    }

    /** The generated method would print the private key. */
    @Override
    public String toString() {
        return certificate().getSubjectX500Principal() + ", valid until "
                + certificate().getNotAfter().toInstant();
    }
}
