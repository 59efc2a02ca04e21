package org.cellbench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.cellbench.protocol.Topic;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** What a tester needs to get online, with the limits of firmware-esp32/core/provision.h. {@code ca} is Base64. */
record TesterNetwork(
        String ssid,
        String wifiPassword,
        String uri,
        String tester,
        String password,
        String ntp,
        @Nullable String ca) {
    private static final Pattern MQTT_URI = Pattern.compile("mqtts?://([\\w.-]+)(:\\d{1,5})?");
    private static final Pattern THIS_COMPUTER = Pattern.compile("localhost|127\\..*|0\\.0\\.0\\.0");

    /** The line for the serial port, without its end. */
    String checkedLine() throws IOException {
        require("--ssid", ssid, 1, 32);
        require("the Wi-Fi password", wifiPassword, wifiPassword.isEmpty() ? 0 : 8, 63);
        require("--mqtt", uri, 1, 128);
        require("the tester's password", password, 1, 128);
        require("--ntp", ntp, 0, 64);
        require("the certificate in --ca, as Base64,", requireNonNullElse(ca, ""), 0, 3_000);
        Matcher address = MQTT_URI.matcher(uri);
        if (!address.matches()) {
            throw new IOException("write --mqtt like mqtt://192.168.1.10:1883, or with mqtts:// for TLS");
        } else if (THIS_COMPUTER.matcher(address.group(1)).matches()) {
            throw new IOException(
                    "--mqtt must be the address that the tester reaches over Wi-Fi, not " + address.group(1));
        } else if (ca != null && !uri.startsWith("mqtts")) {
            throw new IOException("--ca is for TLS: start --mqtt with mqtts://");
        } else if (!Topic.isTesterId(tester)) {
            throw new IOException("--tester must be the id of a tester, as under Setup");
        }
        Map<String, String> fields = new LinkedHashMap<>();
        fields.put("ssid", ssid);
        fields.put("wifi_password", wifiPassword);
        fields.put("uri", uri);
        fields.put("tester", tester);
        fields.put("password", password);
        fields.put("ntp", ntp);
        Optional.ofNullable(ca).ifPresent(present -> fields.put("ca", present));
        String json = JsonMapper.shared().writeValueAsString(fields);
        CRC32 crc = new CRC32();
        crc.update(json.getBytes(UTF_8));
        return "cellbench-provision %08x %s".formatted(crc.getValue(), json);
    }

    private static void require(String what, String value, int fewestBytes, int mostBytes) throws IOException {
        int bytes = value.getBytes(UTF_8).length;
        if (bytes < fewestBytes || bytes > mostBytes || value.chars().anyMatch(Character::isISOControl)) {
            throw new IOException(what + " must be one line of " + fewestBytes + " to " + mostBytes + " bytes");
        }
    }

    @Override
    public String toString() {
        return tester + " on " + ssid;
    }
}
