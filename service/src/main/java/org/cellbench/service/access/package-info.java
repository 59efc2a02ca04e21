/** Who may come in: users with passwords on the pages, tokens on the API. */
@NullMarked
package org.cellbench.service.access;

import org.jspecify.annotations.NullMarked;
