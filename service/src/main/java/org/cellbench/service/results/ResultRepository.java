package org.cellbench.service.results;

import org.cellbench.service.results.loadtest.LoadTestResult;
import org.springframework.data.jpa.repository.JpaRepository;

public interface ResultRepository extends JpaRepository<LoadTestResult, Long> {}
