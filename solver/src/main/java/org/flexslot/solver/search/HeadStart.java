package org.flexslot.solver.search;

import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;

/** What a checkpoint knew, where its plan cannot be continued. The events may be without places. */
public record HeadStart(int payloadBits, Schedule schedule, LowerBound bound) {}
