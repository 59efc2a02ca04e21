/** All that is said to people, in their language and their units. */
@NullMarked
package org.cellbench.service.words;

import org.jspecify.annotations.NullMarked;
