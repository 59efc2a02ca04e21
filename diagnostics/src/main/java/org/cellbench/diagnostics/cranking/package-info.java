/** Grades load tests and typed readings by cold cranking amps. docs/grading.md gives the method and its limits. */
@NullMarked
package org.cellbench.diagnostics.cranking;

import org.jspecify.annotations.NullMarked;
