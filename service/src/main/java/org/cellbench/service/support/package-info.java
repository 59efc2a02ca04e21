/** What every feature uses: refusals, input checks, lists, signals between replicas, and formats for pages. */
@NullMarked
package org.cellbench.service.support;

import org.jspecify.annotations.NullMarked;
