/** Battery models, their reference curves, and the calculator of minutes left. */
@NullMarked
package org.cellbench.service.models;

import org.jspecify.annotations.NullMarked;
