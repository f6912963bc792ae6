/** The actor that hands out the plan's tasks, checks the results and keeps the best. */
@NullMarked
package org.flexslot.coordinator;

import org.jspecify.annotations.NullMarked;
