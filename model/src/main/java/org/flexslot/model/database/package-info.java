/** All that the input says, as stated. Every reader makes a database, and every writer takes one. */
@NullMarked
package org.flexslot.model.database;

import org.jspecify.annotations.NullMarked;
