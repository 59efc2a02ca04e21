/** Thresholds and charge profiles: edited within safe bounds, and kept version by version. */
@NullMarked
package org.cellbench.service.rules;

import org.jspecify.annotations.NullMarked;
