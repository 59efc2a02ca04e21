/** The mechanic's pages: choose a tester, name the battery, start, watch, stop. */
@NullMarked
package org.cellbench.service.bench;

import org.jspecify.annotations.NullMarked;
