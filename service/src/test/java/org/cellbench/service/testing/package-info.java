/** The harness that the tests of the service share with the system tests. */
package org.cellbench.service.testing;
