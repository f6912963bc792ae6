/** Signal tables: CSV, TSV and xlsx, in flexslot's layout or as a communication matrix. */
@NullMarked
package org.flexslot.formats.table;

import org.jspecify.annotations.NullMarked;
