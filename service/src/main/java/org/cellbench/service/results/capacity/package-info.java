/** The result of a capacity test. */
@NullMarked
package org.cellbench.service.results.capacity;

import org.jspecify.annotations.NullMarked;
