/** Who is asking, and what each route asks of them. */
@NullMarked
package org.cellbench.service.roles;

import org.jspecify.annotations.NullMarked;
