package org.cellbench.cli.common;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files are laid out as Kubernetes mounts a secret: each is a link through one link to a folder. */
class ServerKeysTest {
    @TempDir
    Path folder;

    private ServerKeys keys;

    private void shell(String script) throws Exception {
        Process process = new ProcessBuilder("sh", "-ec", script)
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        assertThat(process.waitFor()).as(script).isZero();
    }

    @BeforeEach
    void start() throws Exception {
        shell("""
                for each in old:9 new:9 expired:1; do
                  name=${each%:*}; mkdir $name
                  openssl req -x509 -newkey ed25519 -noenc -days ${each#*:} -subj /CN=$name -keyout $name/key -out $name/cert
                done
                ln -s old data; ln -s data/cert cert; ln -s data/key key""");
        keys = new ServerKeys(
                folder.resolve("cert"), folder.resolve("key"), Clock.offset(Clock.systemUTC(), Duration.ofDays(2)));
    }

    private String nameInUse() throws Exception {
        return ((X509Certificate) keys.get().getCertificate("server"))
                .getSubjectX500Principal()
                .getName();
    }

    @Test
    void aReplacedLinkIsARenewalButANewDateIsNot() throws Exception {
        KeyStore first = keys.get();
        shell("touch old/cert old/key");
        assertThat(keys.get()).isSameAs(first);

        shell("ln -sfn new data");
        assertThat(nameInUse()).isEqualTo("CN=new");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "cp new/cert old",
                "rm old/key",
                "cp new/key old; : >old/cert",
                "cp new/* old; head -n 3 expired/cert >>old/cert",
                "cp expired/* old"
            })
    void aBadPairKeepsTheOldOneUntilItIsMended(String spoil) throws Exception {
        shell(spoil);
        assertThat(nameInUse()).isEqualTo("CN=old");

        shell("cp new/* old");
        assertThat(nameInUse()).isEqualTo("CN=new");
    }
}
