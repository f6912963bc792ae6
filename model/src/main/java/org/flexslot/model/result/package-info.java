/** What a run has decided, and how it differs from the baseline. */
@NullMarked
package org.flexslot.model.result;

import org.jspecify.annotations.NullMarked;
