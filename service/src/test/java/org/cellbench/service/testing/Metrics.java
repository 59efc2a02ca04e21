package org.cellbench.service.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.util.List;

/** What Prometheus would read. */
public record Metrics(String text) {
    public static Metrics at(String url, String token) {
        Session http = new Session(url);
        HttpResponse<String> reply = http.send(http.request(url).header("Authorization", "Bearer " + token));
        assertThat(reply.statusCode()).isEqualTo(200);
        return new Metrics(reply.body());
    }

    /** The sum of the series whose lines begin like this. */
    public double value(String series) {
        List<String> lines =
                text.lines().filter(line -> line.startsWith(series)).toList();
        assertThat(lines).as(series).isNotEmpty();
        return lines.stream()
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }
}
