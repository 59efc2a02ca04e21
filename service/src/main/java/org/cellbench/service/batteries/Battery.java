package org.cellbench.service.batteries;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.text.Normalizer;
import java.time.Instant;
import java.util.Locale;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.cranking.CcaStandard;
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

    @Enumerated(EnumType.STRING)
    private Chemistry chemistry;

    private int cells;
    private double ratedAh;
    private @Nullable Integer ratedCca;

    @Enumerated(EnumType.STRING)
    private @Nullable CcaStandard ccaStandard;

    private @Nullable String notes;
    private boolean simulated;
    private Instant createdAt;

    protected Battery() {}

    Battery(String tag, Site site, Rating rating, @Nullable String notes, boolean simulated, Instant createdAt) {
        this.tag = tag;
        this.tagKey = keyOf(tag);
        this.simulated = simulated;
        this.createdAt = createdAt;
        describe(site, rating, notes);
    }

    /** Tags that differ only in case, or in how an accent is encoded, are the same tag. */
    public static String keyOf(String tag) {
        return Normalizer.normalize(tag.strip(), Normalizer.Form.NFC)
                .toLowerCase(Locale.ROOT)
                .replace('\0', '\uFFFD');
    }

    private void describe(Site newSite, Rating rating, @Nullable String newNotes) {
        site = newSite;
        chemistry = rating.chemistry();
        cells = rating.cells();
        ratedAh = rating.ratedAh();
        ratedCca = rating.ratedCca();
        ccaStandard = rating.ccaStandard();
        notes = newNotes;
    }

    void correct(Site newSite, Rating rating, @Nullable String newNotes) {
        describe(newSite, rating, newNotes);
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
        return new Rating(chemistry, cells, ratedAh, ratedCca, ccaStandard);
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
