package org.cellbench.service.typed;

import jakarta.servlet.http.HttpServletResponse;
import org.cellbench.service.results.RunJson;
import org.cellbench.service.results.RunViews;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequiresRole(Role.TECHNICIAN)
record TypedApi(TypedResults results, RunViews runs) {

    @PostMapping("/api/v1/batteries/{tag}/runs")
    @ResponseStatus(HttpStatus.CREATED)
    RunJson typeResult(@PathVariable String tag, @RequestBody TypedInput input, HttpServletResponse response) {
        long id = results.enter(tag, input, null);
        response.setHeader(HttpHeaders.LOCATION, "/api/v1/runs/" + id);
        return RunJson.of(runs.require(id));
    }
}
