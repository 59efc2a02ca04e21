package org.cellbench.service.runs;

import org.springframework.data.jpa.repository.JpaRepository;

interface ResultRepository extends JpaRepository<Result, Long> {}
