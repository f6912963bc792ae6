/** Which tasks come next. The plan knows no actors and no clock: results go in, jobs come out. */
@NullMarked
package org.flexslot.coordinator.plan;

import org.jspecify.annotations.NullMarked;
