package org.cellbench.service.access;

import java.util.List;
import java.util.Optional;
import org.springframework.data.jpa.repository.JpaRepository;

interface TokenRepository extends JpaRepository<ApiToken, Long> {
    Optional<ApiToken> findByHash(String hash);

    List<ApiToken> findByUserNameOrderById(String userName);

    void deleteByIdAndUserName(long id, String userName);

    void deleteByEdgeId(long edgeId);
}
