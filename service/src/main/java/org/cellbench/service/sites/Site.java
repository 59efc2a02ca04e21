package org.cellbench.service.sites;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import org.cellbench.service.audit.AuditTarget;
import org.cellbench.service.roles.Caller;
import org.jspecify.annotations.Nullable;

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

    private boolean confirmed;

    protected Site() {}

    Site(String code, String name, @Nullable ZoneId zone, boolean simulated) {
        this.code = code;
        this.name = name;
        this.timeZone = requireNonNullElse(zone, ZoneId.systemDefault()).getId();
        this.confirmed = zone != null;
        this.simulated = simulated;
    }

    void correct(String newName, ZoneId zone) {
        name = newName;
        timeZone = zone.getId();
        confirmed = true;
    }

    /** Tells whether someone chose the time zone. Otherwise it is this computer's. */
    public boolean confirmed() {
        return confirmed;
    }

    public LocalDate dayAt(Instant time) {
        return LocalDate.ofInstant(time, zone());
    }

    /** Tells whether the current caller may see the site and what is at it. */
    public boolean isVisible() {
        return Caller.current().sees(id);
    }

    public AuditTarget auditTarget(AuditTarget.Thing thing, String thingName) {
        return new AuditTarget(thing, thingName, id);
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
