package dev.wotdir.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.bytes.Bytes;
import dev.wotdir.bytes.Sha256;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import javax.crypto.Cipher;
import javax.crypto.SecretKey;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;

/** AES-256-GCM with a key derived from a passphrase. An encrypted text is the key's id, a colon, and Base64. */
final class SecretCipher {
    private static final int ITERATIONS = 200_000;
    private static final int KEY_BITS = 256;
    private static final int NONCE_BYTES = 12;
    private static final int TAG_BITS = 128;

    private final SecureRandom random = new SecureRandom();
    private final SecretKey key;
    private final String prefix;

    /** Slow by design. The salt is fixed, since all replicas and restored backups must derive the same key. */
    SecretCipher(String passphrase) {
        try {
            byte[] bytes = SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                    .generateSecret(
                            new PBEKeySpec(passphrase.toCharArray(), "wotdir".getBytes(UTF_8), ITERATIONS, KEY_BITS))
                    .getEncoded();
            key = new SecretKeySpec(bytes, "AES");
            prefix = Sha256.hex(HexFormat.of().formatHex(bytes)).substring(0, 8) + ":";
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JVM has PBKDF2", e);
        }
    }

    boolean hasEncrypted(String text) {
        return text.startsWith(prefix);
    }

    /** Decryption succeeds only with the same {@code purpose}. */
    String encrypt(String secret, String purpose) {
        byte[] nonce = new byte[NONCE_BYTES];
        random.nextBytes(nonce);
        try {
            byte[] encrypted = cipher(Cipher.ENCRYPT_MODE, nonce, purpose).doFinal(secret.getBytes(UTF_8));
            return prefix + Base64.getEncoder().encodeToString(Bytes.join(nonce, encrypted));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JVM has AES-GCM", e);
        }
    }

    /** Empty if the text has another key or purpose, or is damaged. */
    Optional<String> decrypt(String text, String purpose) {
        try {
            byte[] bytes = Base64.getDecoder().decode(text.substring(text.indexOf(':') + 1));
            if (!hasEncrypted(text) || bytes.length < NONCE_BYTES + TAG_BITS / Byte.SIZE) {
                return Optional.empty();
            }
            return Optional.of(new String(
                    cipher(Cipher.DECRYPT_MODE, Arrays.copyOf(bytes, NONCE_BYTES), purpose)
                            .doFinal(bytes, NONCE_BYTES, bytes.length - NONCE_BYTES),
                    UTF_8));
        } catch (GeneralSecurityException | IllegalArgumentException damaged) {
            return Optional.empty();
        }
    }

    private Cipher cipher(int mode, byte[] nonce, String purpose) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(mode, key, new GCMParameterSpec(TAG_BITS, nonce));
        cipher.updateAAD(purpose.getBytes(UTF_8));
        return cipher;
    }
}
