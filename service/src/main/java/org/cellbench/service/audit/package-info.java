/** The record of who did what. */
@NullMarked
package org.cellbench.service.audit;

import org.jspecify.annotations.NullMarked;
