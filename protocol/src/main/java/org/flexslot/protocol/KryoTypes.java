package org.flexslot.protocol;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Registration;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.RecordSerializer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.pekko.actor.typed.ActorRef;
import org.flexslot.model.BufferLimits;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.Profile;
import org.flexslot.model.Protocol;
import org.flexslot.model.Role;
import org.flexslot.model.Segment;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
import org.flexslot.model.dynamic.DynamicLoad;
import org.flexslot.model.dynamic.EventTiming;
import org.flexslot.model.dynamic.Minislots;
import org.flexslot.model.dynamic.ResponseTimes;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Cadence;
import org.flexslot.model.problem.Design;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Event;
import org.flexslot.model.problem.EventPlace;
import org.flexslot.model.problem.Gap;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Loose;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Occupancy;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.TakenSlot;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.problem.Urgency;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Score;
import org.flexslot.model.schedule.Scored;
import org.flexslot.solver.schedule.BuildStyle;
import org.flexslot.solver.schedule.EcuPacker;
import org.flexslot.solver.schedule.GatewayPart;
import org.flexslot.solver.schedule.Packing;
import org.flexslot.solver.search.Built;
import org.flexslot.solver.search.Job;
import org.flexslot.solver.search.Subsolvers;
import org.flexslot.solver.slots.Candidate;
import org.flexslot.solver.slots.Costs;
import org.flexslot.solver.tree.Subtree;
import org.flexslot.solver.tree.TreeSearch;

/** The only classes that Kryo may read or write. Each group has fixed ids in the order given: append, never reorder. */
public final class KryoTypes {
    private static final int LIST_ID = 20;
    private static final int ACTOR_ID = 21;
    private static final int PLACEMENT_ID = 22;
    private static final int SIGNAL_ID = 23;
    private static final int BYTES_ID = 24;

    private KryoTypes() {}

    /** Knows the model, tasks and results. Ids from 300 on are free. */
    public static Kryo forData() {
        Kryo kryo = new ByInterface();
        kryo.register(List.class, new ListSerializer(), LIST_ID);
        kryo.register(Placement.class, new PlacementSerializer(), PLACEMENT_ID);
        kryo.register(Transmission.class, SIGNAL_ID);
        kryo.register(byte[].class, BYTES_ID);
        register(
                kryo,
                100,
                Assignment.class,
                Bus.class,
                Candidate.class,
                Channel.class,
                Transmission.Alignment.class,
                Ecu.class,
                Role.class,
                GatewayPart.class,
                KeySlot.class,
                LowerBound.class,
                LowerBound.Source.class,
                Network.class,
                Packing.class,
                Problem.class,
                Protocol.class,
                Schedule.class,
                Score.class,
                VariantSet.class,
                Wiring.class,
                Profile.class,
                Profile.Kind.class,
                BufferLimits.OfNode.class,
                Segment.Reserved.class,
                Segment.ToDesign.class,
                Segment.Existing.class,
                BufferLimits.class,
                Profile.Gateway.class,
                Cadence.class,
                Urgency.class);
        register(
                kryo,
                130,
                Optional.class,
                Event.class,
                EventTiming.class,
                EventPlace.class,
                Scored.class,
                Design.class,
                Loose.class,
                Grouping.class,
                Grouping.Group.class,
                Occupancy.class,
                Occupancy.Listeners.class,
                TakenSlot.class,
                Gap.class,
                Gap.Site.class,
                Gap.Run.class,
                DynamicLoad.class,
                DynamicLoad.LatestTx.class,
                Minislots.class,
                ResponseTimes.Hop.class,
                ResponseTimes.Slot.class);
        register(
                kryo,
                150,
                Job.class,
                Built.class,
                Subtree.class,
                TreeSearch.Frontier.class,
                BuildStyle.class,
                Costs.class,
                EcuPacker.Settled.class);
        register(kryo, 160, Subsolvers.messageTypes().toArray(Class<?>[]::new));
        return kryo;
    }

    static Kryo forMessages(Serializer<ActorRef<?>> actors) {
        Kryo kryo = forData();
        kryo.register(ActorRef.class, actors, ACTOR_ID);
        kryo.getRegistration(Packing.class)
                .setSerializer(KnownPackings.serializer(new RecordSerializer<>(Packing.class)));
        register(
                kryo,
                50,
                ToCoordinator.Hello.class,
                ToNode.Refused.class,
                Chunk.class,
                ToCoordinator.WantProblem.class,
                ToCoordinator.Beat.class,
                ToCoordinator.Done.class,
                ToCoordinator.Failed.class,
                ToCoordinator.Part.class,
                ToNode.Welcome.class,
                ToNode.Deliver.class,
                ToNode.Lease.class,
                ToNode.Dismissed.class,
                ToNode.Part.class,
                ToNode.Alive.class,
                ToNode.Closing.class,
                ToCoordinator.Declined.class,
                ToNode.Withdrawn.class);
        return kryo;
    }

    public static void register(Kryo kryo, int firstId, Class<?>... types) {
        for (int i = 0; i < types.length; i++) {
            kryo.register(types[i], firstId + i);
        }
    }

    /** Lists and actor references come in many private classes; each kind travels under its interface. */
    private static final class ByInterface extends Kryo {
        @Override
        @SuppressWarnings("rawtypes")
        public Registration getRegistration(Class type) {
            if (List.class.isAssignableFrom(type)) {
                return super.getRegistration(List.class);
            }
            return super.getRegistration(ActorRef.class.isAssignableFrom(type) ? ActorRef.class : type);
        }
    }

    private static final class ListSerializer extends Serializer<List<?>> {
        @Override
        public void write(Kryo kryo, Output output, List<?> list) {
            output.writeVarInt(list.size(), true);
            for (Object element : list) {
                kryo.writeClassAndObject(output, element);
            }
        }

        @Override
        public List<?> read(Kryo kryo, Input input, Class<? extends List<?>> type) {
            List<Object> list = new ArrayList<>();
            for (int left = input.readVarInt(true); left > 0; left--) {
                list.add(kryo.readClassAndObject(input));
            }
            return list;
        }
    }

    /** Placements are most of the traffic: a few bytes each, and no reflection. */
    private static final class PlacementSerializer extends Serializer<Placement> {
        @Override
        public void write(Kryo kryo, Output output, Placement p) {
            output.writeVarInt(p.transmission(), true);
            output.writeVarInt(
                    4 * p.sender() + (p.isImage() ? 2 : 0) + p.channel().index(), true);
            output.writeVarInt(p.slot(), true);
            output.writeVarInt(p.cycle(), true);
            output.writeVarInt(p.offset(), true);
            output.writeVarInt(p.updateBit() + 1, true);
        }

        @Override
        public Placement read(Kryo kryo, Input input, Class<? extends Placement> type) {
            int transmission = input.readVarInt(true);
            int origin = input.readVarInt(true);
            return new Placement(
                    transmission,
                    origin >> 2,
                    (origin & 2) != 0,
                    Channel.BOTH.get(origin & 1),
                    input.readVarInt(true),
                    input.readVarInt(true),
                    input.readVarInt(true),
                    input.readVarInt(true) - 1);
        }
    }
}
