/** Alerts: raised once, acknowledged by a person, and cleared when their cause is gone. */
@NullMarked
package org.cellbench.service.alerts;

import org.jspecify.annotations.NullMarked;
