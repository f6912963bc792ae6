/** Immutable records of networks and schedules, the validator, and bus timing. */
@NullMarked
package org.flexslot.model;

import org.jspecify.annotations.NullMarked;
