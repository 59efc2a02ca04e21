/** Banks of cells in series, and the readings taken on a round of them. */
@NullMarked
package org.cellbench.service.banks;

import org.jspecify.annotations.NullMarked;
