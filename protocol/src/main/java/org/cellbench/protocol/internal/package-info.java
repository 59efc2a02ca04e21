/** What the edge agent and the service share, and no other program should use. Any release may change it. */
@NullMarked
package org.cellbench.protocol.internal;

import org.jspecify.annotations.NullMarked;
