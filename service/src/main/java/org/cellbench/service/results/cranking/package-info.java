/** The results that say how well a battery cranks: a tester's load test, and a test that was typed. */
@NullMarked
package org.cellbench.service.results.cranking;

import org.jspecify.annotations.NullMarked;
