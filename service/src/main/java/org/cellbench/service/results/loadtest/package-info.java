/** The result of a load test. */
@NullMarked
package org.cellbench.service.results.loadtest;

import org.jspecify.annotations.NullMarked;
