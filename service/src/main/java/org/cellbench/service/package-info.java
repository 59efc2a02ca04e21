/** The service, packaged by feature. It keeps no state outside PostgreSQL. */
@NullMarked
package org.cellbench.service;

import org.jspecify.annotations.NullMarked;
