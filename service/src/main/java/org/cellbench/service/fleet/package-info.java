/** The manager's pages: how the fleet stands, and each battery's history. */
@NullMarked
package org.cellbench.service.fleet;

import org.jspecify.annotations.NullMarked;
