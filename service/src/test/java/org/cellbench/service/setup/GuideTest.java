package org.cellbench.service.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.util.Map;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestUser;
import org.junit.jupiter.api.Test;

class GuideTest {
    @Test
    void itSaysHowToGetAVirtualTesterAndSoDoesANewTestersPage() {
        Session admin = TestUser.of(API, "administrator").session();

        assertThat(admin.get("/setup/guide").body())
                .contains("virtual tester", "./cellbench simulate testers", "./cellbench demo");
        assertThat(admin.post("/setup/testers", Map.of("id", "guided", "name", "", "site", "main"))
                        .body())
                .contains("./cellbench simulate testers --tester guided");
    }

    @Test
    void anAdministratorOfOneSiteSeesOnlyItsProgress() {
        API.post("/sites", "{'code':'unguided','name':'Unguided'}").json();

        assertThat(TestUser.of(API, "administrator", "unguided")
                        .api()
                        .get("/setup")
                        .json())
                .isNotEmpty()
                .noneMatch(step -> step.asBoolean());
    }
}
