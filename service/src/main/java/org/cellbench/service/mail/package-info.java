/** Alerts and the weekly digest by e-mail, where a mail server is set. */
@NullMarked
package org.cellbench.service.mail;

import org.jspecify.annotations.NullMarked;
