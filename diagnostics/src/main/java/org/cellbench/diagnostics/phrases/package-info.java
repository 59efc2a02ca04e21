/** What the file readers and the analysis say, as codes with arguments that a caller can put into any language. */
@NullMarked
package org.cellbench.diagnostics.phrases;

import org.jspecify.annotations.NullMarked;
