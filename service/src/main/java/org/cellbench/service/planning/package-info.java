/** Looking ahead: the cold, the replacements to come, and how makes and models age. */
@NullMarked
package org.cellbench.service.planning;

import org.jspecify.annotations.NullMarked;
