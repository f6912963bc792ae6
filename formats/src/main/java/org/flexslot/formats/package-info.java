/** Reads networks and schedules, and writes a run's files. */
@NullMarked
package org.flexslot.formats;

import org.jspecify.annotations.NullMarked;
