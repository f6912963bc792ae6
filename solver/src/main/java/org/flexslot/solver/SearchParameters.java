package org.flexslot.solver;

/**
 * The tuning constants. Work counts probes and table entries, never seconds, so that no machine changes a result.
 * Changing one changes schedules: raise the wire protocol's version with it.
 */
public record SearchParameters(
        Plan plan,
        Work work,
        Filling packing,
        Channels wiring,
        Bounds bounds,
        Tree tree,
        Small small,
        Pdus pdus,
        Events events) {
    public static final SearchParameters DEFAULT = new SearchParameters(
            new Plan(16, 240, 32, 4096, 3, 2, 10, 10, 20),
            new Work(1_000_000, 8_000_000, 5_000_000, 8_000_000, 8_000_000, 10_000_000, 100, 40_000, 1000, 50),
            new Filling(2500, 32, 24, 64, 4, 12, 16, 2, 4, 48, 6, 0.9),
            new Channels(1000, 4, 24, 8, 12, 40_000, 4),
            new Bounds(0x1p29, 32, 0x1p25, 8, 16, 12, 1000),
            new Tree(24, 200_000, 3, 128, 16, 6, 15, 0.25),
            new Small(400, 256, 2_000_000, 64, 4, 20_000, 2),
            new Pdus(3, 4, 96, 8_000_000, 6, 16, 300, 3, 4, 60, 1.2, 64, 4),
            new Events(4, 1500, 150_000_000, 4000, 48));

    /**
     * The course of a search.
     *
     * @param tasksPerRound one unit of {@code --effort}, and the fewest open tasks: enough for a desktop's cores
     * @param patience tasks without a gain before a search without {@code --effort} gives up
     * @param tasksBeforeProofs the heuristics close most gaps within this many, which spares the ILP
     * @param mostOpenTasks bounds the coordinator's memory with thousands of workers
     * @param paperChains β chains of the paper's strategy; one alone often ends a slot higher
     * @param portfolioChains β chains beside the other strategies, where they seldom win
     * @param chainIterations a chain nearly always repeats an assignment before this
     * @param repackGenerations generations without a shorter channel, after which a fresh build does better
     * @param nodesPerRound branch-and-bound nodes that take the place of the clock under {@code --effort}
     */
    public record Plan(
            int tasksPerRound,
            int patience,
            int tasksBeforeProofs,
            int mostOpenTasks,
            int paperChains,
            int portfolioChains,
            int chainIterations,
            int repackGenerations,
            int nodesPerRound) {}

    /**
     * What a task may spend. Each takes well under a second, so that merging in order never waits long.
     *
     * @param firstWiring the search before the first schedule, which the user is waiting for
     * @param tabu one tabu search
     * @param build one build; later builds get up to four times as much
     * @param repackEcu another go at one ECU
     * @param repackGateway one part of the gateway's slots
     * @param cah restarts times transmissions of one CAH batch beside the other strategies
     * @param leastPerItem below this, ruin and recreate does not get past its first steps
     * @param mostPerItem above this, a small sender gains nothing more
     * @param firstPackingPerItem reaches the bound of most ECUs at the first go
     * @param comparisonPerItem the schedule without variants is only quoted, so it may be rough
     */
    public record Work(
            long firstWiring,
            long tabu,
            long build,
            long repackEcu,
            long repackGateway,
            int cah,
            int leastPerItem,
            int mostPerItem,
            int firstPackingPerItem,
            int comparisonPerItem) {
        /** The packer's effort per item that spends about this much work on that many items. Few items need less. */
        public int perItem(long total, int items) {
            return (int) Math.max(
                    leastPerItem, Math.min(Math.min(mostPerItem, (long) items * items), total / Math.max(1, items)));
        }
    }

    /**
     * Filling slots.
     *
     * @param itemsPerTask small ECUs share a task, since sending one costs more than packing it
     * @param binsAlwaysTried up to here first fit is exact; beyond, it skips bins to stay linear
     * @param refusals like items that a bin turns away in a row before it is skipped
     * @param mostBinsFilledByCycle filling cycle by cycle tries every bin for every item
     * @param mostRegions frames that one step of ruin and recreate clears; more make a step slow
     * @param poolSample waiting items that such a step tries to place
     * @param swapReach like items looked at when an original is moved to an earlier cycle
     * @param levellingAttempts rebuilds that shift common ECUs' traffic to the shorter channel
     * @param commonEffortFactor common ECUs get no second go in a later task, so they may take this much more
     * @param repairFactor the work of repairing a common ECU against that of packing it; its steps are far cheaper
     * @param slotsPerGatewayPart enough to absorb a last slot, and few enough for many parts
     * @param roomyFill a slot that is fuller has no room worth spreading
     */
    public record Filling(
            int itemsPerTask,
            int binsAlwaysTried,
            int refusals,
            int mostBinsFilledByCycle,
            int mostRegions,
            int poolSample,
            int swapReach,
            int levellingAttempts,
            int commonEffortFactor,
            int repairFactor,
            int slotsPerGatewayPart,
            double roomyFill) {}

    /**
     * Choosing channels.
     *
     * @param cahRestarts the paper's number
     * @param firstSearches tabu searches before the first builds, where no enumeration ranks the assignments
     * @param ranked assignments kept for building; the estimate is seldom off by more than the next few
     * @param perTabu assignments that one tabu search returns
     * @param perEnumeration assignments that one share of the enumeration returns, each with the slow bounds applied
     * @param tabuTerms hyperedges that a tabu step may visit; further variants are left out of its estimate
     * @param tabuPatience steps per ECU without a better value, after which it starts again elsewhere
     */
    public record Channels(
            int cahRestarts,
            int firstSearches,
            int ranked,
            int perTabu,
            int perEnumeration,
            int tabuTerms,
            int tabuPatience) {}

    /**
     * Lower bounds. Any value is sound; higher ones are tighter and slower.
     *
     * @param enumerationEntries table entries that a search may fill, a few seconds' work
     * @param proofFactor how many times as many {@code --prove} may fill
     * @param variantEntries further variants are only worth their tables while the whole takes a fraction of a second
     * @param quickShares an enumeration of this many tasks takes about a second, so the search waits for it
     * @param mostVariants the busiest ones decide
     * @param mostCliques the heaviest ones decide
     * @param cliqueSets a sender's heaviest sets of variants, among which a clique is searched in quadratic time
     */
    public record Bounds(
            double enumerationEntries,
            int proofFactor,
            double variantEntries,
            int quickShares,
            int mostVariants,
            int mostCliques,
            int cliqueSets) {}

    /**
     * Branch and bound over the wiring.
     *
     * @param nodesPerTask a fraction of a second, and enough to get from the root to the balanced assignments
     * @param mostWaiting subtrees; bounds the coordinator's memory and the checkpoint
     * @param enumeratedEcus so few open ECUs are tried out, which also counts the rounding to slots
     * @param mostEcusWithTriangles beyond this, looking for triangles takes longer than it is worth
     * @param trianglesPerSign inequalities that are priced at a time
     * @param plainRounds without triangles: they prune lopsided subtrees, and show whether the range is too wide
     * @param triangleRounds more gain less than splitting the subtree does
     * @param rangeSlack slots that splitting the range of imbalance must promise, or else an ECU is fixed
     */
    public record Tree(
            int nodesPerTask,
            int mostWaiting,
            int enumeratedEcus,
            int mostEcusWithTriangles,
            int trianglesPerSign,
            int plainRounds,
            int triangleRounds,
            double rangeSlack) {}

    /**
     * Small networks, which are settled assignment by assignment.
     *
     * @param transmissions the most of a small network; a real bus has about as many PDUs
     * @param assignments the cheapest that are listed; the bound cannot pass the cost of the last
     * @param squeezeWork the first tries at an assignment, of which most succeed soon or never
     * @param squeezes tries, each longer, after which an assignment is given up
     * @param proofsAtOnce ILP tasks in a row; more would keep proving what a shorter schedule has made needless
     * @param ilpColumns beyond this, HiGHS does not finish its root in seconds
     * @param olderProtocolEffort of the search under 2.1 within one under 3.0; it is one task, so it must be short
     */
    public record Small(
            int transmissions,
            int assignments,
            long squeezeWork,
            int squeezes,
            int proofsAtOnce,
            int ilpColumns,
            int olderProtocolEffort) {}

    /**
     * Forming and packing PDUs.
     *
     * @param shallowDepths limits on mixing periods that are tried; looser ones save few frames
     * @param mostGaps gaps that a period's PDUs are cut to; more would only give many small PDUs
     * @param reach signals among which the next of a PDU is chosen, which keeps grouping linear
     * @param wiringWork the search for the wiring that PDUs are formed for, and that the later search can hardly leave
     * @param payloadTrials payloads that are scheduled, since the estimate is often off by a slot
     *
     * @param effortDivisor PDUs are few and long, so more builds gain more than harder packing does
     * @param stepsPerItem of annealing for fewer frames
     * @param temperature at its start, about the weight of a frame with two readers
     * @param gatewayWeight what a frame weighs more if the gateway has it, which is the first to run out of buffers
     * @param slotPrice at first, the weight of frames that is worth a slot where buffers are short
     * @param priceStep by what factor a build changes that for the next: up if its buffers suffice, and else down
     * @param leastSpareShare one PDU fewer is at first worth this part of a slot; less saves hardly any
     * @param mostSpareShare and at last this part, beyond which the slots grow faster than the buffers shrink
     */
    public record Pdus(
            int shallowDepths,
            int mostGaps,
            int reach,
            long wiringWork,
            int payloadTrials,
            int effortDivisor,
            int stepsPerItem,
            double temperature,
            int gatewayWeight,
            double slotPrice,
            double priceStep,
            int leastSpareShare,
            int mostSpareShare) {}

    /**
     * The dynamic segment, and polishing a finished schedule.
     *
     * @param mostTurns cycles of its own that a frame is first given time for
     * @param mostSteps of the local search for late frames
     * @param work pairs of frames that it may look at, about a second's worth
     * @param rebuiltTransmissions in all builds that try another channel for an ECU because of its events
     * @param swapReach like PDUs that each is tried in exchange with, to bring an image forward
     */
    public record Events(int mostTurns, int mostSteps, long work, int rebuiltTransmissions, int swapReach) {}
}
