package org.cellbench.service.eventlog;

import static org.cellbench.service.testing.TestService.API;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Reads one site's events through the API. */
record SiteEvents(String site) {
    String route() {
        return "/events?site=" + site;
    }

    List<JsonNode> of(String typePrefix) {
        return API.allItems(route()).stream()
                .filter(event -> event.path("type").asString().startsWith(typePrefix))
                .toList();
    }

    /** Each event as its type and the fields that these pointers name, without the site's prefix. */
    List<String> told(String typePrefix, String... pointers) {
        return of(typePrefix).stream()
                .map(event -> Stream.concat(Stream.of("/type"), Stream.of(pointers))
                        .map(pointer -> event.at(pointer).asString("-"))
                        .map(text -> text.isEmpty() ? "-" : text.replace(site + "-", ""))
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    static List<Long> ids(List<JsonNode> events) {
        return events.stream().map(event -> event.path("id").asLong()).toList();
    }
}
