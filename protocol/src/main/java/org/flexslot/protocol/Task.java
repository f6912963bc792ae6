package org.flexslot.protocol;

import java.util.List;
import org.flexslot.model.GatewayPart;
import org.flexslot.model.Packing;
import org.flexslot.model.problem.Assignment;

/**
 * A piece of work. Its result depends on the task and the problem alone, so a task may run anywhere and any number of
 * times. Demands are those of the ECUs, by ECU index.
 */
public sealed interface Task {
    /** The label in metrics and logs. */
    String kind();

    /** Finds a first schedule fast. */
    record FirstSchedule(long seed) implements Task {
        @Override
        public String kind() {
            return "first-schedule";
        }
    }

    /** Finds the bounds that need no assignment. */
    record Survey() implements Task {
        @Override
        public String kind() {
            return "survey";
        }
    }

    /** Schedules all signals as if there were one variant, for comparison. */
    record Flatten(long seed) implements Task {
        @Override
        public String kind() {
            return "flatten";
        }
    }

    /** A batch of CAH restarts for one step of a β chain. */
    record CahBatch(int chain, double beta, int tries, long seed) implements Task {
        @Override
        public String kind() {
            return "cah";
        }
    }

    /** The paper's channel scheduling for one step of a β chain. */
    record BetaSchedule(int chain, Assignment assignment) implements Task {
        @Override
        public String kind() {
            return "beta-schedule";
        }
    }

    /** Packs one-port ECUs; those with a start packing go on from it. */
    record PackEcus(List<Integer> ecus, List<Packing> starts, List<Integer> leastDemand, int effort, long seed)
            implements Task {
        @Override
        public String kind() {
            return "pack-ecus";
        }
    }

    /** One share of the enumeration of all assignments. */
    record Enumerate(List<Integer> demand, int share, int shares, int slotLimit) implements Task {
        @Override
        public String kind() {
            return "enumerate";
        }
    }

    /** The eigenvalue bound. */
    record Relax(List<Integer> demand, int knownSlots) implements Task {
        @Override
        public String kind() {
            return "relax";
        }
    }

    /** Local search over assignments. */
    record Tabu(List<Integer> demand, List<Assignment> known, long work, long seed) implements Task {
        @Override
        public String kind() {
            return "tabu";
        }
    }

    /** Builds the schedule of an assignment. A draft is wanted for further work even if it beats nothing. */
    record Build(Assignment assignment, List<Packing> packings, int effort, long seed, boolean draft) implements Task {
        @Override
        public String kind() {
            return "build";
        }
    }

    /** Repacks some of the gateway's slots. */
    record Repack(GatewayPart part, int draft, int effort, long seed) implements Task {
        @Override
        public String kind() {
            return "repack-gateway";
        }
    }

    /** A task for the ILP worker. */
    sealed interface Proof extends Task {
        /** The most branch-and-bound nodes, which bounds the work without a clock. */
        int nodeLimit();
    }

    /** Solves the slot-level assignment model. */
    record ProveAssignment(List<Integer> demand, Assignment start, int knownBound, int nodeLimit) implements Proof {
        @Override
        public String kind() {
            return "ilp-assignment";
        }
    }

    /** Solves the packing of one ECU, in its share of the time that is left. */
    record ProvePacking(Packing start, int leastDemand, double timeShare, int nodeLimit) implements Proof {
        @Override
        public String kind() {
            return "ilp-packing";
        }
    }
}
