package org.cellbench.service.batteries;

import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.text.Normalizer;
import java.time.Instant;
import java.util.Locale;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.service.sites.Site;
import org.jspecify.annotations.Nullable;

/** A battery's record. Its tag never changes. */
@Entity
public class Battery {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private Long id;

    private String tag;
    private String tagKey;

    @ManyToOne(optional = false)
    private Site site;

    @Embedded
    private RatingColumns rating;

    private @Nullable String model;
    private @Nullable String modelKey;
    private @Nullable String notes;
    private boolean simulated;
    private Instant createdAt;

    protected Battery() {}

    Battery(
            String tag,
            Site site,
            Rating rating,
            @Nullable String model,
            @Nullable String notes,
            boolean simulated,
            Instant createdAt) {
        this.tag = tag;
        this.tagKey = keyOf(tag);
        this.simulated = simulated;
        this.createdAt = createdAt;
        this.site = site;
        this.rating = RatingColumns.of(rating);
        this.notes = notes;
        this.model = model;
        this.modelKey = model == null ? null : modelKeyOf(model);
    }

    /** Tags that differ only in case, or in how an accent is encoded, are the same tag. */
    public static String keyOf(String tag) {
        return Normalizer.normalize(tag.strip(), Normalizer.Form.NFC)
                .toLowerCase(Locale.ROOT)
                .replace('\0', '\uFFFD');
    }

    /** Spaces and hyphens do not count either: "NP17-12" is "np 17 12". */
    public static String modelKeyOf(String model) {
        return keyOf(model).replaceAll("[\\s-]", "");
    }

    void correct(Site newSite, Rating newRating, @Nullable String newModel, @Nullable String newNotes) {
        model = newModel;
        modelKey = newModel == null ? null : modelKeyOf(newModel);
        site = newSite;
        rating = RatingColumns.of(newRating);
        notes = newNotes;
    }

    public long id() {
        return id;
    }

    public String tag() {
        return tag;
    }

    public String tagKey() {
        return tagKey;
    }

    public Site site() {
        return site;
    }

    public Rating rating() {
        return rating.toRating();
    }

    /** Its make and type. Batteries of one model share their reference curves. */
    public @Nullable String model() {
        return model;
    }

    public @Nullable String modelKey() {
        return modelKey;
    }

    public @Nullable String notes() {
        return notes;
    }

    public boolean simulated() {
        return simulated;
    }

    public Instant createdAt() {
        return createdAt;
    }
}
