package org.cellbench.service.sites;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import java.time.ZoneId;

/** A place with batteries and testers. Programs name it by its code, pages by its name. */
@Entity
public class Site {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private Long id;

    private String code;
    private String name;
    private String timeZone;
    private boolean simulated;

    protected Site() {}

    Site(String code, String name, ZoneId zone, boolean simulated) {
        this.code = code;
        this.name = name;
        this.timeZone = zone.getId();
        this.simulated = simulated;
    }

    public long id() {
        return id;
    }

    public String code() {
        return code;
    }

    public String name() {
        return name;
    }

    public ZoneId zone() {
        return ZoneId.of(timeZone);
    }

    public boolean simulated() {
        return simulated;
    }
}
