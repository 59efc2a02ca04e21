package org.cellbench.service.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.cellbench.service.lists.ListPage;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Rows;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;

@Controller
@RequiresRole(Role.VIEWER)
record BoardPage(BoardList board) {
    /** If the query has a {@code tag}, each channel's link passes that battery on. */
    @GetMapping("/bench")
    String show(ListQuery query, Model model) {
        Rows<BoardList.Line> rows = board.rows(query);
        ListPage page = ListPage.of(board, rows, query);
        List<BoardList.Line> lines = rows.slice(page.skipped(), board.pageSize());
        Map<String, List<BoardList.Line>> byTester = lines.stream()
                .collect(Collectors.groupingBy(
                        line -> line.channel().tester().id(), LinkedHashMap::new, Collectors.toList()));
        model.addAttribute("list", page)
                .addAttribute("byTester", byTester.values())
                .addAttribute(
                        "shape",
                        lines.stream()
                                .map(line -> line.channel().key())
                                .toList()
                                .hashCode())
                .addAttribute("tag", query.text("tag"));
        return "bench/board";
    }
}
