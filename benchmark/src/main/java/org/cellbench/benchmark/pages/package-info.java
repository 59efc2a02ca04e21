/** The benchmark of pages, API and exports on a large fleet. */
@NullMarked
package org.cellbench.benchmark.pages;

import org.jspecify.annotations.NullMarked;
