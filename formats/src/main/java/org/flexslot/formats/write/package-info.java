/** Writes schedules, signal tables and the report. */
@NullMarked
package org.flexslot.formats.write;

import org.jspecify.annotations.NullMarked;
