/** The JSON shapes and the words that the API and the commands share. */
@NullMarked
package org.cellbench.service.answers;

import org.jspecify.annotations.NullMarked;
