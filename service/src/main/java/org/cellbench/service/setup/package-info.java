/** Setting a system up: the first start, and the page of sites, edge agents and testers. */
@NullMarked
package org.cellbench.service.setup;

import org.jspecify.annotations.NullMarked;
