package org.cellbench.service.lists;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URLEncoder;
import java.text.Normalizer;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cellbench.service.input.FieldUnit;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.roles.Caller;
import org.jspecify.annotations.Nullable;

/** A list's URL parameters: {@code q}, {@code sort}, {@code page} and the filters. Blank ones are left out. */
public record ListQuery(Map<String, String> params) {
    public static final ListQuery ALL = new ListQuery(Map.of());

    static final String SEARCH = "q";
    static final String SORT = "sort";
    static final String PAGE = "page";
    static final String CURSOR = "cursor";
    static final String LIMIT = "limit";

    private static final int MAX_SEARCH_WORDS = 8;

    record Sort<T>(Column<T> column, boolean descending) {}

    public ListQuery {
        Map<String, String> filled = new TreeMap<>();
        // PostgreSQL refuses a NUL in a parameter.
        params.forEach(
                (name, value) -> filled.put(name, value.replace('\0', ' ').strip()));
        filled.values().removeIf(String::isEmpty);
        params = Collections.unmodifiableMap(filled);
    }

    public @Nullable String text(String name) {
        return params.get(name);
    }

    public <E extends Enum<E>> @Nullable E choice(String name, E[] choices) {
        return FormValues.choice(name, text(name), choices);
    }

    public int wholeNumber(String name, int usual, int least, int most) {
        return wholeNumber(name, FieldUnit.COUNT, usual, least, most);
    }

    public int wholeNumber(String name, FieldUnit unit, int usual, int least, int most) {
        return InputCheck.require(check -> check.wholeNumber(
                name, name, requireNonNullElse(check.typed(name, text(name), unit), (double) usual), least, most));
    }

    /** Tells whether the query only pages through everything, and the caller may see everything. */
    public boolean isPlain() {
        return Caller.current().seesEverySite() && Set.of(CURSOR, LIMIT).containsAll(params.keySet());
    }

    public @Nullable String cursor() {
        return text(CURSOR);
    }

    public int limit() {
        return wholeNumber(LIMIT, Listing.DEFAULT_SIZE, 1, Listing.MAX_SIZE);
    }

    /** A row must contain all of these words. */
    List<String> searchWords() {
        return Pattern.compile("\\s+")
                .splitAsStream(folded(params.getOrDefault(SEARCH, "")))
                .filter(word -> !word.isEmpty())
                .limit(MAX_SEARCH_WORDS)
                .toList();
    }

    /** Returns the search words as patterns for LIKE. */
    public List<String> searchPatterns() {
        return searchWords().stream()
                .map(word -> "%" + word.replaceAll("[\\\\%_]", "\\\\$0") + "%")
                .toList();
    }

    /** Removes case and accents, as the database's function {@code folded} does. */
    public static String folded(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFD)
                .replaceAll("[\\u0300-\\u036f]", "")
                .toLowerCase(Locale.ROOT);
    }

    <T> Optional<Sort<T>> sort(List<Column<T>> sortable) {
        return Optional.ofNullable(text(SORT))
                .map(wanted -> new Sort<>(
                        sortable.stream()
                                .filter(column -> column.name().equals(wanted.replaceFirst("^-", "")))
                                .findFirst()
                                .orElseThrow(() -> RefusedException.invalid(
                                        SORT,
                                        "list.error.sort",
                                        sortable.stream().map(Column::name).collect(Collectors.joining(", ")))),
                        wanted.startsWith("-")));
    }

    /** A null value removes the parameter. */
    public ListQuery with(String name, @Nullable Object value) {
        Map<String, String> changed = new HashMap<>(params);
        changed.put(name, Objects.toString(value, ""));
        return new ListQuery(changed);
    }

    public ListQuery only(String... names) {
        Map<String, String> kept = new HashMap<>(params);
        kept.keySet().retainAll(Set.of(names));
        return new ListQuery(kept);
    }

    /** Returns the query string of the list's first page, with one parameter changed. */
    public String link(String name, @Nullable Object value) {
        return with(PAGE, null).with(name, value).queryString();
    }

    public String queryString() {
        return params.entrySet().stream()
                .map(each -> URLEncoder.encode(each.getKey(), UTF_8) + "=" + URLEncoder.encode(each.getValue(), UTF_8))
                .collect(Collectors.joining("&", "?", ""));
    }
}
