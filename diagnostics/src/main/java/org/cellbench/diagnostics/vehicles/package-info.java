/** What the batteries of one vehicle show together. docs/vehicles.md gives the rules. */
@NullMarked
package org.cellbench.diagnostics.vehicles;

import org.jspecify.annotations.NullMarked;
