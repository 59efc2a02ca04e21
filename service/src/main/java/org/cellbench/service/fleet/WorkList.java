package org.cellbench.service.fleet;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cellbench.diagnostics.fleet.Task;
import org.cellbench.service.lists.Catalogue;
import org.cellbench.service.lists.Column;
import org.cellbench.service.lists.Filter;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.roles.Needs;
import org.cellbench.service.roles.Role;
import org.springframework.stereotype.Component;

/** The batteries that need something done, most urgent first. */
@Component
@Needs(Role.VIEWER)
public class WorkList implements Catalogue<FleetRow> {
    private static final List<Task> LISTED =
            List.of(Task.REPLACE, Task.CHARGE, Task.RETEST, Task.OVERDUE, Task.NEVER_TESTED);

    /** {@code batteries} are those in service. */
    public record Counts(long batteries, Map<Task, Long> tasks, boolean simulated) {}

    private final Fleet fleet;
    private final FleetList all;

    WorkList(Fleet fleet, FleetList all) {
        this.fleet = fleet;
        this.all = all;
    }

    @Override
    public String name() {
        return "work";
    }

    /** Few enough that the fleet's health stays in reach below it. */
    @Override
    public int pageSize() {
        return 12;
    }

    @Override
    public List<Column<FleetRow>> columns() {
        return all.columns().stream()
                .map(column -> Set.of("verdict", "capacity").contains(column.name()) ? column.inFilesOnly() : column)
                .toList();
    }

    @Override
    public List<Filter> filters() {
        return fleet.filtersWith(Filter.hidden("task", Task.values()));
    }

    @Override
    public Rows<FleetRow> rows(ListQuery query) {
        return all.work(query);
    }

    public Counts counts(ListQuery query) {
        record Group(Task task, long batteries, boolean simulated) {}
        List<Group> groups = fleet.inService(query)
                .statement(
                        Fleet.TASK + " AS task, count(*) AS batteries, bool_or(f.simulated) AS simulated", "GROUP BY 1")
                .query(Group.class)
                .list();
        Map<Task, Long> tasks = new LinkedHashMap<>();
        LISTED.forEach(task -> tasks.put(
                task,
                groups.stream()
                        .filter(group -> group.task() == task)
                        .mapToLong(Group::batteries)
                        .sum()));
        return new Counts(
                groups.stream().mapToLong(Group::batteries).sum(),
                tasks,
                groups.stream().anyMatch(Group::simulated));
    }
}
