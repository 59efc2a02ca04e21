package org.cellbench.service.runs;

import org.cellbench.service.testers.Boot;

/** The seqs of a run from its start to its end, both included. */
public record SeqSpan(Boot boot, long firstSeq, long lastSeq) {}
