/** What the search needs to know, and the positions that it chooses from. */
@NullMarked
package org.flexslot.model.problem;

import org.jspecify.annotations.NullMarked;
