package org.cellbench.service.edges;

import java.util.List;
import org.springframework.data.jpa.repository.JpaRepository;

interface EdgeRepository extends JpaRepository<Edge, Long> {
    List<Edge> findAllByOrderById();
}
