/** One definition of a list gives its page, with search, filters, sorting and paging, and its CSV and XLSX files. */
@NullMarked
package org.cellbench.service.lists;

import org.jspecify.annotations.NullMarked;
