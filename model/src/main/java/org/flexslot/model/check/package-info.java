/** Judges the frames of a bus against what a database asks for. It knows nothing of the solver's terms. */
@NullMarked
package org.flexslot.model.check;

import org.jspecify.annotations.NullMarked;
