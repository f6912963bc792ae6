package org.flexslot.coordinator;

import org.flexslot.coordinator.plan.Incumbent;
import org.flexslot.coordinator.plan.StopReason;

/**
 * How a search ended.
 *
 * @param failure empty unless the reason is {@link StopReason#FAILED}
 */
public record RunOutcome(Incumbent best, StopReason reason, String failure, RunStatus status) {}
