package org.cellbench.cli.common;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.cellbench.protocol.Secret;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The certificate and key that are in use. Each call reads the files, and gives a new key store only after a renewal.
 * Their content is compared, because neither a file's date nor a watch on its folder shows a replaced symbolic link.
 */
final class ServerKeys implements Supplier<KeyStore> {
    private static final Logger LOG = LoggerFactory.getLogger(ServerKeys.class);

    private final Path certificateFile;
    private final Path keyFile;
    private final Clock clock;
    private String digest;
    private X509Certificate certificate;
    private KeyStore keys;
    private @Nullable String lastProblem;

    ServerKeys(Path certificateFile, Path keyFile, Clock clock) throws IOException {
        this.certificateFile = certificateFile;
        this.keyFile = keyFile;
        this.clock = clock;
        digest = digestOfFiles();
        certificate = PemFiles.certificates(certificateFile).get(0);
        keys = PemFiles.keys(certificateFile, keyFile);
        if (!isValidNow(certificate)) {
            // It is not refused: an edge computer's clock may be wrong, and its plain port still serves.
            System.err.println(notValidNow(certificate) + "; clients will refuse it.");
        }
    }

    @Override
    public synchronized KeyStore get() {
        try {
            String found = digestOfFiles();
            if (!found.equals(digest)) {
                renew(found);
            }
            lastProblem = null;
        } catch (IOException e) {
            if (!Objects.equals(e.getMessage(), lastProblem)) {
                LOG.warn("Keeping the old certificate: {}", e.getMessage());
            }
            lastProblem = e.getMessage();
        }
        return keys;
    }

    private void renew(String found) throws IOException {
        PemFiles.requireWhole(certificateFile);
        X509Certificate renewed = PemFiles.certificates(certificateFile).get(0);
        if (isValidNow(certificate) && !isValidNow(renewed)) {
            throw new IOException(notValidNow(renewed));
        }
        KeyStore read = PemFiles.keys(certificateFile, keyFile);
        // If a file has changed while it was read, the next call takes it.
        if (found.equals(digestOfFiles())) {
            keys = read;
            certificate = renewed;
            digest = found;
            LOG.info(
                    "Using the renewed certificate, which is valid until {}",
                    renewed.getNotAfter().toInstant());
        }
    }

    private String digestOfFiles() throws IOException {
        var both = Secret.newSha256();
        for (Path file : List.of(certificateFile, keyFile)) {
            if (!Files.isReadable(file)) {
                throw new IOException("cannot read " + file);
            }
            both.update(Files.readAllBytes(file));
        }
        return HexFormat.of().formatHex(both.digest());
    }

    private boolean isValidNow(X509Certificate candidate) {
        Instant now = clock.instant();
        return !now.isBefore(candidate.getNotBefore().toInstant())
                && !now.isAfter(candidate.getNotAfter().toInstant());
    }

    private String notValidNow(X509Certificate candidate) {
        return "The certificate in %s is not valid now (only from %s until %s)"
                .formatted(
                        certificateFile,
                        candidate.getNotBefore().toInstant(),
                        candidate.getNotAfter().toInstant());
    }
}
