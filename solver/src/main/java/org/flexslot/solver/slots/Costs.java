package org.flexslot.solver.slots;

import java.util.List;

/**
 * What the senders take, as far as the search has seen. It ranks wirings, and never enters a bound.
 *
 * @param demand of each one-port ECU
 * @param ofGateway the room that the gateway's PDUs take, for each unit that their signals would
 * @param ofCommonEcus likewise
 */
public record Costs(List<Integer> demand, double ofGateway, double ofCommonEcus) {
    public static final Costs UNKNOWN = of(List.of());

    /** With nothing added to any volume. */
    public static Costs of(List<Integer> demand) {
        return new Costs(demand, 1, 1);
    }

    public int[] demandArray() {
        return demand.stream().mapToInt(own -> own).toArray();
    }
}
