/** Fitting the CCA factor k to a tester that the manager trusts. */
@NullMarked
package org.cellbench.service.factor;

import org.jspecify.annotations.NullMarked;
