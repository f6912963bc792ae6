package org.flexslot.solver.search;

import java.util.List;
import java.util.Optional;
import org.flexslot.model.problem.Design;

/**
 * What a plan has found.
 *
 * @param winner the best of the designs that may be built; empty while none has a schedule
 * @param designs all that have a schedule, in the order in which they were entered
 * @param unsolved how many more were worth a search, and got none
 * @param remedy buffer limits under which the search has found a working bus, if the winner lacks buffers
 * @param treeNodes those that branch and bound over the wiring has explored
 */
public record Standings(
        Optional<BestSchedule> winner,
        List<BestSchedule> designs,
        int unsolved,
        Optional<Design> remedy,
        long treeNodes) {}
