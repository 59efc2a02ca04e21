package org.cellbench.service.access;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Manages users. An administrator of some sites manages only users who are limited to those sites. */
@Service
@Transactional
public class Users {
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\d][\\p{L}\\p{M}\\d._@+-]*");

    /** A role, and the codes of the sites where it applies. */
    record Grant(
            @Nullable String role,
            @Nullable List<@Nullable String> sites,
            @Nullable Boolean allSites) {}

    record Summary(String name, Role role, List<String> sites, boolean allSites, boolean singleSignOn) {}

    private final Accounts accounts;
    private final Sites sites;
    private final AuditLog audit;

    Users(Accounts accounts, Sites sites, AuditLog audit) {
        this.accounts = accounts;
        this.sites = sites;
        this.audit = audit;
    }

    /** Counts the users whom the caller may see. */
    public int count() {
        return all().size();
    }

    /** Locks the users until the transaction ends, so that replicas which start together take turns. */
    public void lock() {
        accounts.lock();
    }

    public void addAdministrator(String name, String password) {
        add(name, new Grant(Role.ADMINISTRATOR.name(), null, true), password);
    }

    /** Returns the stored name, which is in lower case. A user with no password uses single sign-on. */
    String add(@Nullable String name, Grant grant, @Nullable String password) {
        InputCheck check = new InputCheck();
        String key = Account.keyOf(check.line("name", "user.input.name", name, 64));
        if (!NAME.matcher(key).matches()) {
            check.problem("name", "user.error.nameFormat");
        }
        check.refuseIfAny();
        if (!accounts.add(checked(key, grant, true), password == null ? null : Passwords.hash(password))) {
            throw RefusedException.conflict("user.error.duplicate", key);
        }
        Account added = requireManaged(key);
        audit.record(AuditAction.ADDED, added.auditTarget(), AuditLog.describe(summary(added, sites.all())));
        return key;
    }

    List<Summary> all() {
        List<Site> known = sites.all();
        return accounts.all().stream()
                .filter(user -> Caller.current().covers(user.caller()))
                .map(user -> summary(user, known))
                .toList();
    }

    Summary require(String name) {
        return summary(requireManaged(name), sites.all());
    }

    /** The change applies from the user's next request. A grant that omits the sites leaves them as they are. */
    Summary change(String name, Grant grant) {
        Account user = lockOtherUser(name);
        if (grant.role() == null) {
            throw RefusedException.invalid("role", "error.required", "role");
        }
        Summary before = summary(user, sites.all());
        Grant whole = grant.sites() == null && grant.allSites() == null
                ? new Grant(grant.role(), before.sites(), null)
                : grant;
        accounts.grant(checked(user.name(), whole, before.allSites()));
        Summary changed = require(name);
        audit.recordChange(user.auditTarget(), before, changed);
        return changed;
    }

    /** Also ends the user's sessions. Returns the stored name. */
    String resetPassword(String name, String password) {
        Account user = lockOtherUser(name);
        if (user.passwordHash() == null) {
            throw RefusedException.conflict("user.sso.noPassword");
        }
        accounts.setPassword(user.name(), Passwords.hash(password), "");
        audit.record(AuditAction.NEW_SECRET, user.auditTarget());
        return user.name();
    }

    void remove(String name) {
        Account user = lockOtherUser(name);
        accounts.remove(user.name());
        audit.record(AuditAction.REMOVED, user.auditTarget());
    }

    public boolean hasPassword(String name, String password) {
        return accounts.find(name)
                .map(Account::passwordHash)
                .filter(hash -> Passwords.ENCODER.matches(password, hash))
                .isPresent();
    }

    /** Ends the caller's other sessions. */
    void changeOwnPassword(String present, String wanted, String session) {
        Account user = requireManaged(Caller.current().name());
        if (!hasPassword(user.name(), present)) {
            throw RefusedException.invalid("present", "password.error.wrong");
        }
        accounts.setPassword(user.name(), Passwords.hash(wanted), session);
        audit.record(AuditAction.NEW_SECRET, user.auditTarget());
    }

    /** {@code allByDefault} applies only to a grant that names no site and leaves {@code allSites} out. */
    private Caller checked(String name, Grant grant, boolean allByDefault) {
        Set<Long> siteIds = Stream.ofNullable(grant.sites())
                .flatMap(List::stream)
                .map(code -> sites.named(code).id())
                .collect(Collectors.toSet());
        boolean allSites = requireNonNullElse(grant.allSites(), allByDefault && siteIds.isEmpty());
        if (allSites && !siteIds.isEmpty()) {
            throw RefusedException.invalid("sites", "access.error.allAndSome");
        } else if (!allSites && siteIds.isEmpty()) {
            throw RefusedException.invalid(
                    "sites", Caller.current().seesEverySite() ? "access.error.noSite" : "access.error.notOwnSite");
        }
        Caller user = new Caller(
                name,
                requireNonNullElse(FormValues.choice("role", grant.role(), Role.values()), Role.VIEWER),
                allSites,
                siteIds);
        if (!Caller.current().covers(user)) {
            throw RefusedException.invalid("sites", "access.error.notOwnSite");
        }
        return user;
    }

    /** Nobody demotes or removes themselves, so one administrator of all sites always remains. */
    private Account lockOtherUser(String name) {
        // Without the lock, two administrators could remove each other and leave none.
        accounts.lock();
        requireRightsStillHeld();
        Account user = requireManaged(name);
        if (user.name().equals(Caller.current().name())) {
            throw RefusedException.conflict("user.error.self");
        }
        return user;
    }

    /** The caller's rights were read before the lock was taken, so they may have changed. */
    private void requireRightsStillHeld() {
        Caller now = accounts.find(Caller.current().name())
                .map(Account::caller)
                .filter(caller -> caller.is(Role.ADMINISTRATOR))
                .orElseThrow(() -> RefusedException.forbidden(
                        "access.error.needsRole", Messages.of("role." + Role.ADMINISTRATOR)));
        if (!now.covers(Caller.current())) {
            throw RefusedException.conflict("error.formExpired");
        }
    }

    private Account requireManaged(String name) {
        return accounts.find(name)
                .filter(user -> Caller.current().covers(user.caller()))
                .orElseThrow(() -> RefusedException.notFound("user.error.notFound", name));
    }

    private static Summary summary(Account user, List<Site> known) {
        Caller caller = user.caller();
        return new Summary(
                user.name(),
                requireNonNull(caller.role()),
                known.stream()
                        .filter(site -> caller.siteIds().contains(site.id()))
                        .map(Site::code)
                        .toList(),
                caller.seesEverySite(),
                user.passwordHash() == null);
    }
}
