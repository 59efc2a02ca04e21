package org.cellbench.service.sites;

import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.cellbench.service.support.InputCheck;
import org.cellbench.service.support.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Adds and finds sites. */
@Service
@Transactional
public class Sites {
    private static final Pattern CODE = Pattern.compile("[a-z0-9][a-z0-9_-]*");

    private final SiteRepository repository;

    Sites(SiteRepository repository) {
        this.repository = repository;
    }

    /** With no time zone, the site takes this computer's. */
    public Site add(@Nullable String code, @Nullable String name, @Nullable String timeZone, boolean simulated) {
        InputCheck check = new InputCheck();
        String key = check.line("code", "The site's code", code, 40).toLowerCase(Locale.ROOT);
        String cleanName = check.line("name", "The site's name", name, 100);
        if (!CODE.matcher(key).matches()) {
            check.problem("code", "The site's code may hold letters, digits, - and _.");
        }
        check.optionalZone("timeZone", timeZone);
        check.refuseIfAny();
        if (repository.findByCode(key).isPresent()) {
            throw RefusedException.conflict("There is already a site with the code " + key + ".");
        }
        return repository.save(
                new Site(key, cleanName, timeZone == null ? ZoneId.systemDefault() : ZoneId.of(timeZone), simulated));
    }

    public List<Site> all() {
        return repository.findAllByOrderByName();
    }

    /** The site that a request names in its field {@code site}. */
    public Site named(@Nullable String code) {
        InputCheck check = new InputCheck();
        String key = check.line("site", "The site", code, 100);
        check.refuseIfAny();
        return repository
                .findByCode(key.toLowerCase(Locale.ROOT))
                .orElseThrow(() -> RefusedException.invalid("site", "There is no site with the code \"" + key + "\"."));
    }
}
