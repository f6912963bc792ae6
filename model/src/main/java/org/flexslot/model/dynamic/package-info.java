/** The dynamic segment: its timing, and how long an event can wait in it. Times are microseconds. */
@NullMarked
package org.flexslot.model.dynamic;

import org.jspecify.annotations.NullMarked;
