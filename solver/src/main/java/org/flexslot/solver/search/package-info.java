/** The course of a search and its strategies. It knows no actors, files or clocks. */
@NullMarked
package org.flexslot.solver.search;

import org.jspecify.annotations.NullMarked;
