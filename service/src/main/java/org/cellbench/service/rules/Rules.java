package org.cellbench.service.rules;

import java.sql.Timestamp;
import java.time.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.audit.AuditTarget;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.roles.Caller;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.json.JsonMapper;

/** Stores the versions of the rules. The newest is in force, and none is ever changed. */
@Service
public class Rules {
    private static final TypeReference<Map<String, Double>> SETTINGS = new TypeReference<>() {};

    private final JdbcClient jdbc;
    private final Clock clock;
    private final Map<Integer, ThresholdPolicy> policies = new ConcurrentHashMap<>();

    private final AuditLog audit;

    Rules(JdbcClient jdbc, AuditLog audit, Clock clock) {
        this.audit = audit;
        this.jdbc = jdbc;
        this.clock = clock;
    }

    public ThresholdPolicy policy() {
        return new ThresholdPolicy(inForce(ThresholdPolicy.RULE_SET));
    }

    public ThresholdPolicy policy(int version) {
        return policies.computeIfAbsent(
                version,
                key -> new ThresholdPolicy(
                        newestFirst(ThresholdPolicy.RULE_SET, version, 1).get(0)));
    }

    public ChargeProfile chargeProfile(Chemistry chemistry) {
        return new ChargeProfile(inForce(ChargeProfile.ruleSet(chemistry)));
    }

    Version inForce(RuleSet ruleSet) {
        return newestFirst(ruleSet, Integer.MAX_VALUE, 1).get(0);
    }

    List<Version> history(RuleSet ruleSet) {
        return newestFirst(ruleSet, Integer.MAX_VALUE, Integer.MAX_VALUE);
    }

    /** Saving unchanged values makes no new version. */
    @Transactional
    Version save(RuleSet ruleSet, Map<String, @Nullable Double> changes) {
        Version present = inForce(ruleSet);
        Map<String, Double> values = ruleSet.checked(present, changes);
        if (!values.equals(present.settings())
                && jdbc.sql("INSERT INTO rule_version VALUES (?, ?, ?::jsonb, ?, ?) ON CONFLICT DO NOTHING")
                                .params(
                                        ruleSet.name(),
                                        present.version() + 1,
                                        JsonMapper.shared().writeValueAsString(values),
                                        Caller.current().name(),
                                        Timestamp.from(clock.instant()))
                                .update()
                        == 0) {
            throw RefusedException.conflict("rules.error.conflict");
        }
        audit.recordChange(AuditTarget.setting(ruleSet.name()), present.settings(), values);
        return inForce(ruleSet);
    }

    /** The list ends with the built-in version. */
    private List<Version> newestFirst(RuleSet ruleSet, int upToVersion, int limit) {
        List<Version> versions = new ArrayList<>(jdbc.sql(
                        "SELECT version, settings, saved_by, saved_at FROM rule_version WHERE subject = ? AND version <= ? ORDER BY 1 DESC LIMIT ?")
                .params(ruleSet.name(), upToVersion, limit)
                .query((row, number) -> {
                    // A setting that a later release adds has its usual value in older versions.
                    Map<String, Double> settings =
                            new LinkedHashMap<>(ruleSet.builtIn().settings());
                    settings.putAll(JsonMapper.shared().readValue(row.getString(2), SETTINGS));
                    return new Version(
                            ruleSet.name(),
                            row.getInt(1),
                            settings,
                            row.getString(3),
                            row.getTimestamp(4).toInstant());
                })
                .list());
        versions.add(ruleSet.builtIn());
        return versions;
    }
}
