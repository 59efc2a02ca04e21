/** The workshops and depots that batteries and testers belong to. */
@NullMarked
package org.cellbench.service.sites;

import org.jspecify.annotations.NullMarked;
