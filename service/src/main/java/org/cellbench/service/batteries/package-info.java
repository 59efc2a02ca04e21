/** The inventory: each battery's tag, site and rating. */
@NullMarked
package org.cellbench.service.batteries;

import org.jspecify.annotations.NullMarked;
