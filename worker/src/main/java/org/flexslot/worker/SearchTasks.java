package org.flexslot.worker;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flexslot.model.Packing;
import org.flexslot.protocol.Result;
import org.flexslot.protocol.Task;
import org.flexslot.solver.Instance;
import org.flexslot.solver.QuickSchedule;
import org.flexslot.solver.Seeds;
import org.flexslot.solver.assign.Cah;
import org.flexslot.solver.assign.Hypergraph;
import org.flexslot.solver.bound.RelaxationBound;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.schedule.EcuPacker;
import org.flexslot.solver.schedule.GatewayParts;
import org.flexslot.solver.schedule.PaperScheduler;
import org.flexslot.solver.schedule.ScheduleBuilder;
import org.flexslot.solver.slots.LoadModel;
import org.flexslot.solver.slots.SlotEnumeration;
import org.flexslot.solver.slots.TabuSearch;

/** Maps the search tasks to the solver. */
final class SearchTasks {
    private static final int FLATTEN_EFFORT = 50;

    private SearchTasks() {}

    static Result run(Workspace workspace, Task task) {
        Instance instance = workspace.instance();
        if (task instanceof Task.FirstSchedule first) {
            return new Result.Scheduled(
                    QuickSchedule.of(instance, workspace.loadModel(), workspace.leastDemand(), 0, first.seed()));
        } else if (task instanceof Task.Survey) {
            return survey(instance, workspace.leastDemand());
        } else if (task instanceof Task.Flatten flatten) {
            Instance flat = instance.withoutVariants();
            return new Result.Counted(QuickSchedule.of(
                            flat, new LoadModel(flat), SenderBounds.demand(flat), FLATTEN_EFFORT, flatten.seed())
                    .slots());
        } else if (task instanceof Task.CahBatch batch) {
            Hypergraph graph = workspace.hypergraph();
            Cah cah = new Cah(graph, graph.criterion(graph.defaultAlpha(), batch.beta()));
            return new Result.Assigned(cah.search(batch.tries(), batch.seed()).assignment());
        } else if (task instanceof Task.BetaSchedule step) {
            return new Result.Scheduled(PaperScheduler.schedule(instance, step.assignment()));
        } else if (task instanceof Task.PackEcus pack) {
            return pack(instance, pack);
        } else if (task instanceof Task.Enumerate share) {
            SlotEnumeration enumeration = new SlotEnumeration(instance, workspace.loadModel(), array(share.demand()));
            return new Result.Found(enumeration.search(share.share(), share.shares(), share.slotLimit()));
        } else if (task instanceof Task.Relax relax) {
            int variant = workspace.loadModel().busiestVariant();
            return new Result.Counted(RelaxationBound.of(instance, array(relax.demand()), variant, relax.knownSlots()));
        } else if (task instanceof Task.Tabu tabu) {
            TabuSearch search = new TabuSearch(instance, workspace.loadModel(), array(tabu.demand()), tabu.seed());
            return new Result.Found(search.search(tabu.known(), tabu.work()));
        } else if (task instanceof Task.Build build) {
            return new Result.Scheduled(
                    new ScheduleBuilder(instance, build.assignment(), build.packings(), build.effort(), build.seed())
                            .build());
        } else if (task instanceof Task.Repack repack) {
            return new Result.Repacked(GatewayParts.repack(instance, repack.part(), repack.effort(), repack.seed()));
        }
        throw new IllegalArgumentException("not a search task: " + task.kind());
    }

    private static Result survey(Instance instance, int[] demand) {
        int singleChannel = instance.problem().hasBaseline()
                ? SenderBounds.singleChannel(instance)
                : SenderBounds.stacked(instance, demand);
        return new Result.Surveyed(
                Arrays.stream(demand).boxed().toList(), SenderBounds.overall(instance, demand), singleChannel);
    }

    private static Result pack(Instance instance, Task.PackEcus task) {
        List<Packing> packings = new ArrayList<>();
        for (int ecu : task.ecus()) {
            Packing start = task.starts().stream()
                    .filter(packing -> packing.ecu() == ecu)
                    .findAny()
                    .orElse(null);
            packings.add(EcuPacker.pack(
                    instance, ecu, start, task.leastDemand().get(ecu), task.effort(), Seeds.derive(task.seed(), ecu)));
        }
        return new Result.Packed(packings);
    }

    static int[] array(List<Integer> values) {
        return values.stream().mapToInt(value -> value).toArray();
    }
}
