package org.cellbench.service.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbench.service.testing.TestService.CONTEXT;

import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.cellbench.service.testing.HeldLocks;
import org.cellbench.service.testing.TestService;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.support.TransactionTemplate;

class GroupCommitTest {
    private final JdbcClient jdbc = CONTEXT.getBean(JdbcClient.class);
    private final List<List<Integer>> groups = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Void> firstMayEnd = new CompletableFuture<>();
    private final GroupCommit<Integer> commit =
            new GroupCommit<>(CONTEXT.getBean(TransactionTemplate.class), jdbc, this::store, item -> 1, 3);

    @BeforeEach
    void makeTable() {
        TestService.sql(
                "CREATE SCHEMA grouped; CREATE TABLE grouped.item (number integer PRIMARY KEY CHECK (number > 0))");
    }

    @AfterEach
    void dropTable() {
        TestService.sql("DROP SCHEMA grouped CASCADE");
    }

    private void store(List<Integer> group) {
        groups.add(group);
        firstMayEnd.join();
        group.forEach(number ->
                jdbc.sql("INSERT INTO grouped.item VALUES (?)").param(number).update());
    }

    /** The others arrive while the first is being stored. Returns what each was told. */
    private List<Boolean> arriveTogether(int... numbers) {
        List<CompletableFuture<Boolean>> answers = new ArrayList<>();
        for (int number : numbers) {
            CompletableFuture<Boolean> answer = new CompletableFuture<>();
            Thread thread = new Thread(() -> answer.complete(commit.tryStore(number)));
            thread.start();
            Thread.State waiting = answers.isEmpty() ? Thread.State.WAITING : Thread.State.TIMED_WAITING;
            await().pollInterval(Duration.ofMillis(1)).until(() -> !groups.isEmpty() && thread.getState() == waiting);
            answers.add(answer);
        }
        assertThat(answers).noneMatch(CompletableFuture::isDone);
        firstMayEnd.complete(null);
        return answers.stream().map(CompletableFuture::join).toList();
    }

    private List<Integer> stored() {
        return jdbc.sql("SELECT number FROM grouped.item ORDER BY 1")
                .query(Integer.class)
                .list();
    }

    @Test
    void thoseThatWaitShareATransactionUpToItsSize() {
        assertThat(arriveTogether(1, 2, 3, 4, 5)).containsOnly(true);

        assertThat(groups).containsExactly(List.of(1), List.of(2, 3, 4), List.of(5));
        assertThat(stored()).containsExactly(1, 2, 3, 4, 5);
    }

    @Test
    void noMemberOfAGroupThatFailsIsToldThatItWasStored() {
        assertThat(arriveTogether(1, 2, -3, 4, 5)).containsExactly(true, false, false, false, true);

        assertThat(stored()).containsExactly(1, 5);
    }

    @Test
    void aGroupDoesNotWaitForOneMembersLockedRow() throws SQLException {
        try (HeldLocks unused = new HeldLocks("INSERT INTO grouped.item VALUES (3)")) {
            assertThat(arriveTogether(1, 2, 3)).containsExactly(true, false, false);
        }

        assertThat(stored()).containsExactly(1);
    }
}
