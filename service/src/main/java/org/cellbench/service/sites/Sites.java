package org.cellbench.service.sites;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.audit.AuditTarget;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.Caller;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Adds, corrects and finds sites. A site that the caller may not see is treated as unknown. */
@Service
@Transactional
public class Sites {
    private static final Pattern CODE = Pattern.compile("[a-z0-9][a-z0-9_-]*");

    private final SiteRepository repository;
    private final AuditLog audit;

    Sites(SiteRepository repository, AuditLog audit) {
        this.audit = audit;
        this.repository = repository;
    }

    /** With no time zone, the site takes this computer's, and counts as unconfirmed. */
    public Site add(@Nullable String code, @Nullable String name, @Nullable String timeZone, boolean simulated) {
        InputCheck check = new InputCheck();
        String key = check.line("code", "site.input.code", code, 40).toLowerCase(Locale.ROOT);
        String cleanName = check.line("name", "site.input.name", name, 100);
        if (!CODE.matcher(key).matches()) {
            check.problem("code", "site.error.codeFormat");
        }
        check.optionalZone("timeZone", timeZone);
        check.refuseIfAny();
        if (repository.findByCode(key).isPresent()) {
            throw RefusedException.conflict("site.error.duplicate", key);
        }
        Site site = repository.save(new Site(key, cleanName, timeZone == null ? null : ZoneId.of(timeZone), simulated));
        audit.record(AuditAction.ADDED, site.auditTarget(AuditTarget.Thing.SITE, key));
        return site;
    }

    /** The code cannot change, since programs identify the site by it. */
    public Site correct(String code, @Nullable String name, @Nullable String timeZone) {
        Site site = named(code);
        InputCheck check = new InputCheck();
        String cleanName = check.line("name", "site.input.name", name, 100);
        String zone = check.line("timeZone", "site.input.timeZone", timeZone, 100);
        check.optionalZone("timeZone", zone);
        check.refuseIfAny();
        audit.recordChange(
                site.auditTarget(AuditTarget.Thing.SITE, site.code()),
                Map.of("name", site.name(), "timeZone", site.zone()),
                Map.of("name", cleanName, "timeZone", zone));
        site.correct(cleanName, ZoneId.of(zone));
        return site;
    }

    public List<Site> all() {
        return repository.findAllByOrderByName().stream()
                .filter(Site::isVisible)
                .toList();
    }

    /** Names the sites that the caller sees. */
    public String visibleNames() {
        return Caller.current().seesEverySite()
                ? Messages.of("label.allSites")
                : all().stream().map(Site::name).collect(Collectors.joining(", "));
    }

    /** Returns the first site's time zone, which applies to whatever has no site. */
    public ZoneId homeZone() {
        return repository.findFirstByOrderById().map(Site::zone).orElse(ZoneOffset.UTC);
    }

    /** Returns the site that a request names in its field {@code site}. */
    public Site named(@Nullable String code) {
        String key = InputCheck.require(check -> check.line("site", "site.input", code, 100));
        return repository
                .findByCode(key.toLowerCase(Locale.ROOT))
                .filter(Site::isVisible)
                .orElseThrow(() -> RefusedException.invalid("site", "site.error.notFound", key));
    }

    /** Finds a site by its code or its name, ignoring case and accents. */
    public static Optional<Site> among(List<Site> sites, @Nullable String codeOrName, InputCheck check) {
        String wanted = check.line("site", "site.input", codeOrName, 100);
        Optional<Site> site = Stream.<Function<Site, String>>of(Site::code, Site::name)
                .flatMap(by -> sites.stream()
                        .filter(each -> ListQuery.folded(by.apply(each)).equals(ListQuery.folded(wanted))))
                .findFirst();
        if (site.isEmpty()) {
            check.problem("site", "inventory.error.site", wanted);
        }
        return site;
    }

    public Filter filter() {
        Map<String, String> options = new LinkedHashMap<>();
        all().forEach(site -> options.put(site.code(), site.name()));
        return Filter.choice("site", "label.site", options);
    }

    /** Returns the site that a list is filtered by. */
    public Optional<Site> chosenIn(ListQuery query) {
        return Optional.ofNullable(query.text("site")).map(this::named);
    }

    public @Nullable Long idIn(ListQuery query) {
        return chosenIn(query).map(Site::id).orElse(null);
    }

    /** Returns the site filter for a list that is held in memory. */
    public Predicate<Site> allowedBy(ListQuery query) {
        Long id = idIn(query);
        return site -> id == null || id == site.id();
    }
}
