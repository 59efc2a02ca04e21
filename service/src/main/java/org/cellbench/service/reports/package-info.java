/** What is printed: a run's report, the fleet's report and sheets of labels, as PDF. */
@NullMarked
package org.cellbench.service.reports;

import org.jspecify.annotations.NullMarked;
