package org.cellbench.service.assets;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import org.hibernate.annotations.BatchSize;
import org.hibernate.annotations.Immutable;
import org.jspecify.annotations.Nullable;

/** A vehicle or an installation that batteries serve. */
@Entity
@Immutable
@BatchSize(size = 500)
public class Asset {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private Long id;

    private String name;

    protected Asset() {}

    Asset(long id, String name) {
        this.id = id;
        this.name = name;
    }

    /** Hibernate may load an asset as a proxy, whose own fields are empty. */
    public static @Nullable String nameOf(@Nullable Asset asset) {
        return asset == null ? null : asset.name();
    }

    public long id() {
        return id;
    }

    public String name() {
        return name;
    }
}
