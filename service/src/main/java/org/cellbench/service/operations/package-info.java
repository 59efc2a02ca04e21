/** What an operator's tools see of the service, and how it listens. */
@NullMarked
package org.cellbench.service.operations;

import org.jspecify.annotations.NullMarked;
