/** What testers, edge agents and the service say to each other. docs/protocol.md is the reference. */
@NullMarked
package org.cellbench.protocol;

import org.jspecify.annotations.NullMarked;
