package org.cellbench.service.batteries;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.text.Normalizer;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.protocol.Secret;
import org.cellbench.service.assets.Asset;
import org.cellbench.service.audit.AuditTarget;
import org.cellbench.service.sites.Site;
import org.hibernate.annotations.DynamicUpdate;
import org.jspecify.annotations.Nullable;

/** A battery's record. Its tag changes only if it breaks the rule of {@link BatteryTags}. */
@Entity
@DynamicUpdate
public class Battery {
    private static final int VERSION_CHARS = 16;

    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private Long id;

    private String tag;
    private String tagKey;

    @ManyToOne(optional = false)
    private Site site;

    @Embedded
    private RatingColumns rating;

    private @Nullable String make;
    private @Nullable String model;
    private @Nullable String modelKey;

    @ManyToOne
    private @Nullable Asset asset;

    private @Nullable LocalDate installedOn;
    private @Nullable Integer warrantyMonths;
    private @Nullable String notes;

    @Enumerated(EnumType.STRING)
    private BatteryStatus status;

    private @Nullable Double price;

    @Embedded
    private @Nullable Retirement retirement;

    private boolean simulated;
    private Instant createdAt;

    protected Battery() {}

    Battery(String tag, Site site, BatteryDescription description, boolean simulated, Instant createdAt) {
        this.tag = tag;
        this.tagKey = keyOf(tag);
        this.simulated = simulated;
        this.createdAt = createdAt;
        correct(site, description);
    }

    /** Tags that differ only in case, or in how an accent is encoded, are the same tag. */
    public static String keyOf(String tag) {
        return Normalizer.normalize(tag.strip(), Normalizer.Form.NFC)
                .toLowerCase(Locale.ROOT)
                .replace('\0', '\uFFFD');
    }

    /** Also ignores spaces and hyphens, so "NP17-12" and "np 17 12" are one model. */
    public static String modelKeyOf(String model) {
        return keyOf(model).replaceAll("[\\s-]", "");
    }

    final void correct(Site newSite, BatteryDescription description) {
        site = newSite;
        rating = description.rating();
        make = description.make();
        model = description.model();
        modelKey = model == null ? null : modelKeyOf(model);

        installedOn = description.installedOn();
        warrantyMonths = description.warrantyMonths();
        notes = description.notes();
        status = description.status();
        price = description.price();
    }

    BatteryDescription description() {
        return new BatteryDescription(
                rating, make, model, assetName(), installedOn, warrantyMonths, notes, status, price);
    }

    /** The version changes whenever a field that an edit replaces does. */
    public String version() {
        return Secret.hash(List.of(tag, site.id(), description()).toString()).substring(0, VERSION_CHARS);
    }

    /** Returns null if the tag is valid. */
    public @Nullable String tagFlaw() {
        return BatteryTags.flawOf(tag);
    }

    void rename(String newTag) {
        tag = newTag;
        tagKey = keyOf(newTag);
    }

    void fitTo(@Nullable Asset newAsset) {
        asset = newAsset;
    }

    /** A battery's age and warranty begin when it leaves the shelf, unless it has served before. */
    void takeFromStock(BatteryStatus next, LocalDate day) {
        status = next;
        installedOn = requireNonNullElse(installedOn, day);
    }

    /** Passing null puts the battery back in service. */
    void retire(@Nullable Retirement newRetirement) {
        retirement = newRetirement;
    }

    public AuditTarget auditTarget() {
        return site.auditTarget(AuditTarget.Thing.BATTERY, tag);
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

    public @Nullable String make() {
        return make;
    }

    /** Batteries of one model share their reference curves. */
    public @Nullable String model() {
        return model;
    }

    public @Nullable String modelKey() {
        return modelKey;
    }

    /** Returns whichever of the two are known. */
    public @Nullable String makeAndModel() {
        return make == null ? model : model == null ? make : make + " " + model;
    }

    /** Returns the vehicle or installation that the battery serves, or served last. */
    public @Nullable Asset asset() {
        return asset;
    }

    public @Nullable String assetName() {
        return Asset.nameOf(asset);
    }

    /** The battery's age and warranty count from this day. */
    public @Nullable LocalDate installedOn() {
        return installedOn;
    }

    public @Nullable Integer warrantyMonths() {
        return warrantyMonths;
    }

    /** Returns the last day that the warranty covers. */
    public @Nullable LocalDate warrantyUntil() {
        return installedOn == null || warrantyMonths == null ? null : installedOn.plusMonths(warrantyMonths);
    }

    public boolean isUnderWarranty(Instant time) {
        LocalDate until = warrantyUntil();
        return until != null && !site.dayAt(time).isAfter(until);
    }

    public @Nullable Retirement retirement() {
        return retirement;
    }

    public @Nullable String notes() {
        return notes;
    }

    public BatteryStatus status() {
        return status;
    }

    public @Nullable Double price() {
        return price;
    }

    /** Returns null while the battery is retired or in stock. */
    @Nullable
    Asset servedAsset() {
        return retirement != null || status == BatteryStatus.STOCK ? null : asset;
    }

    public boolean simulated() {
        return simulated;
    }

    public Instant createdAt() {
        return createdAt;
    }
}
