/** The demo's simulated fleet. Its makes, vehicles and sites are made up. */
@NullMarked
package org.cellbench.cli.demo;

import org.jspecify.annotations.NullMarked;
