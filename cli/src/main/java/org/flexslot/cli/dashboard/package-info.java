/** The read-only HTTP view of a run. */
@NullMarked
package org.flexslot.cli.dashboard;

import org.jspecify.annotations.NullMarked;
