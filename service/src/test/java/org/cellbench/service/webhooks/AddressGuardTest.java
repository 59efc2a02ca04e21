package org.cellbench.service.webhooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import org.cellbench.service.input.RefusedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** These only compare numbers and text. None looks a name up or opens a socket. */
class AddressGuardTest {
    private static final AddressGuard USUAL = allowing();

    private static AddressGuard allowing(String... networks) {
        return new WebhookProperties(List.of(networks), Duration.ZERO).guard();
    }

    private static InetAddress address(String text) {
        return Network.address(text).orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.0.0.0",
                "0.255.255.255",
                "127.0.0.1",
                "127.255.255.254",
                "10.0.0.0",
                "10.255.255.255",
                "172.16.0.0",
                "172.31.255.255",
                "192.168.0.1",
                "169.254.0.0",
                "169.254.255.255",
                "100.64.0.0",
                "100.127.255.255",
                "192.0.0.8",
                "198.19.255.255",
                "224.0.0.1",
                "255.255.255.255",
                "::",
                "::1",
                "fe80::1",
                "febf::1",
                "fec0::1",
                "fc00::1",
                "fdff::1",
                "ff02::1",
                "::ffff:10.0.0.1",
                "::ffff:7f00:1",
                "::127.0.0.1",
                "64:ff9b::a9fe:1",
                "64:ff9b:1::1",
                "2002:a00:1::",
                "2001::1",
                "2001:db8::1"
            })
    void whatIsNotThePublicInternetIsRefused(String text) {
        assertThat(USUAL.permits(address(text))).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.0.0.0", "9.255.255.255", "11.0.0.0", "100.63.255.255", "100.128.0.0", "126.255.255.255", "128.0.0.0",
                        "169.253.255.255",
                "169.255.0.0", "172.15.255.255", "172.32.0.0", "192.167.255.255", "192.169.0.0", "223.255.255.255",
                        "2001:200::", "2a00::1",
                "::ffff:11.0.0.1", "64:ff9b::b00:1"
            })
    void theAddressesBesideThoseArePermitted(String text) {
        assertThat(USUAL.permits(address(text))).isTrue();
    }

    @Test
    void aMappedAddressFromANameServerCountsAsItsIpv4Address() throws UnknownHostException {
        InetAddress mapped =
                Inet6Address.getByAddress(null, HexFormat.of().parseHex("00000000000000000000ffff0a000001"), -1);

        assertThat(mapped.getAddress()).hasSize(16);
        assertThat(USUAL.permits(mapped)).isFalse();
        assertThat(allowing("10.0.0.1").permits(mapped)).isTrue();
    }

    @Test
    void theSettingOpensOnlyWhatItNames() {
        AddressGuard guard = allowing("10.1.0.0/16", " 192.168.1.20", "fd00:1::/32");

        assertThat(List.of("10.1.0.0", "10.1.255.255", "192.168.1.20", "fd00:1::9"))
                .allMatch(text -> guard.permits(address(text)));
        assertThat(List.of("10.0.255.255", "10.2.0.0", "192.168.1.21", "fd00:2::9", "127.0.0.1", "169.254.0.1"))
                .noneMatch(text -> guard.permits(address(text)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"true", "fleet.example.org", "10.0.0.0/33", "10.0.0/8", "::1/129", "1:2:3", "10.0.0.0/"})
    void aSettingThatIsNoNetworkStopsTheStart(String text) {
        assertThatThrownBy(() -> allowing(text)).hasMessageContainingAll("CELLBENCH_WEBHOOKS_ALLOWED_NETWORKS", text);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            http://127.0.0.1/              | private, local or reserved
            http://LOCALHOST.:8080/        | private, local or reserved
            http://a.localhost/            | private, local or reserved
            http://169.254.0.1/            | private, local or reserved
            http://[::1]/                  | private, local or reserved
            http://[0:0:0:0:0:FFFF:a00:1]/ | private, local or reserved
            http://[fe80::1%25eth0]/       | usual form
            http://2130706433/             | usual form
            http://0x7f000001/             | usual form
            http://0177.0.0.1/             | usual form
            http://0/                      | usual form
            http://127.1/                  | web address
            http://0x7f.0.0.1/             | web address
            http://%31%32%37.0.0.1/        | web address
            http://①②⑦.0.0.1/              | web address
            http://example.org@10.0.0.1/   | no user name
            http://example.org\\@10.0.0.1/ | web address
            http://example.org:65536/      | web address
            file:///tmp/x                  | web address
            ftp://example.org/             | web address
            example.org/events             | web address
                                           | is needed
            """)
    void aUrlIsRefusedWithItsCause(String url, String cause) {
        assertThatThrownBy(() -> WebhookUrl.checked(url, USUAL))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aUrlOfANameOrAnAllowedAddressIsKeptInAscii() {
        assertThat(WebhookUrl.checked(" https://fleet.example.org/é?k=1 ", USUAL))
                .isEqualTo("https://fleet.example.org/%C3%A9?k=1");
        assertThat(WebhookUrl.checked("http://[fd00::1]:81/", allowing("fd00::/8")))
                .isEqualTo("http://[fd00::1]:81/");
    }
}
