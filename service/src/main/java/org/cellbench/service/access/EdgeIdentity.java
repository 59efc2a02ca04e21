package org.cellbench.service.access;

/** The principal of a request that an edge agent makes. */
public record EdgeIdentity(long edgeId) {}
