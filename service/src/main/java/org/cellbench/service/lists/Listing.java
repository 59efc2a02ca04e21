package org.cellbench.service.lists;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import org.cellbench.service.input.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Limit;

/** A page of a list. Pass {@code next} as {@code cursor} to get the following page. It is null on the last one. */
public record Listing<T>(List<T> items, @Nullable String next) {
    public static final int DEFAULT_SIZE = 100;
    public static final int MAX_SIZE = 1_000;

    /** Asks for one row more than the page holds, which shows whether another page follows. */
    public static Limit rowsFor(int size) {
        if (size < 1 || size > MAX_SIZE) {
            throw RefusedException.invalid("limit", "list.error.limit", MAX_SIZE);
        }
        return Limit.of(size + 1);
    }

    public static <T> Listing<T> of(List<T> rows, int size, Function<T, String> position) {
        if (rows.size() <= size) {
            return new Listing<>(rows, null);
        }
        byte[] last = position.apply(rows.get(size - 1)).getBytes(UTF_8);
        return new Listing<>(
                rows.subList(0, size), Base64.getUrlEncoder().withoutPadding().encodeToString(last));
    }

    public static <T> Listing<T> whole(List<T> rows) {
        return new Listing<>(rows, null);
    }

    /** Reads the position out of a cursor, or refuses the cursor. */
    public static <P> P position(@Nullable String cursor, P first, Function<String, P> parse) {
        if (cursor == null || cursor.isEmpty()) {
            return first;
        }
        try {
            return parse.apply(new String(Base64.getUrlDecoder().decode(cursor), UTF_8).replace("\0", ""));
        } catch (RuntimeException e) {
            throw RefusedException.invalid("cursor", "list.error.cursor");
        }
    }

    public <R> Listing<R> map(Function<T, R> change) {
        return new Listing<>(items.stream().map(change).toList(), next);
    }
}
