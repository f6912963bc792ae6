/** What the search finds, and its own check of that. */
@NullMarked
package org.flexslot.model.schedule;

import org.jspecify.annotations.NullMarked;
