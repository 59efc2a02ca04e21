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

    private @Nullable String notes;
    private boolean simulated;
    private Instant createdAt;

    protected Battery() {}

    Battery(String tag, Site site, Rating rating, @Nullable String notes, boolean simulated, Instant createdAt) {
        this.tag = tag;
        this.tagKey = keyOf(tag);
        this.simulated = simulated;
        this.createdAt = createdAt;
        this.site = site;
        this.rating = RatingColumns.of(rating);
        this.notes = notes;
    }

    /** Tags that differ only in case, or in how an accent is encoded, are the same tag. */
    public static String keyOf(String tag) {
        return Normalizer.normalize(tag.strip(), Normalizer.Form.NFC)
                .toLowerCase(Locale.ROOT)
                .replace('\0', '\uFFFD');
    }

    void correct(Site newSite, Rating newRating, @Nullable String newNotes) {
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
