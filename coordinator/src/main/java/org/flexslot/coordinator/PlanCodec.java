package org.flexslot.coordinator;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.util.DefaultInstantiatorStrategy;
import com.esotericsoftware.kryo.util.MapReferenceResolver;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Optional;
import java.util.TreeMap;
import org.flexslot.model.problem.Designs;
import org.flexslot.protocol.KryoTypes;
import org.flexslot.solver.schedule.Packing;
import org.flexslot.solver.search.PlanSettings;
import org.flexslot.solver.search.SearchPlan;
import org.flexslot.solver.search.Subsolvers;
import org.objenesis.strategy.StdInstantiatorStrategy;

/** Saves a plan in mid-course, for the same build to continue exactly. The designs and settings are not saved. */
final class PlanCodec {
    private static final int FIRST_ID = 300;

    private final Kryo kryo = KryoTypes.forData();

    PlanCodec(Designs designs, PlanSettings settings) {
        kryo.setInstantiatorStrategy(new DefaultInstantiatorStrategy(new StdInstantiatorStrategy()));
        kryo.setReferenceResolver(new MapReferenceResolver() {
            /** The plan's parts point at each other, and many open tasks share packings. */
            @Override
            @SuppressWarnings("rawtypes")
            public boolean useReferences(Class type) {
                return type == Packing.class
                        || (!type.isRecord()
                                && !type.isEnum()
                                && type.getPackageName().equals(SearchPlan.class.getPackageName()));
            }
        });
        kryo.register(Designs.class, new Given<>(designs), FIRST_ID);
        kryo.register(PlanSettings.class, new Given<>(settings), FIRST_ID + 1);
        KryoTypes.register(kryo, FIRST_ID + 10, Subsolvers.stateTypes().toArray(Class<?>[]::new));
        KryoTypes.register(
                kryo,
                FIRST_ID + 2,
                ArrayDeque.class,
                HashMap.class,
                HashSet.class,
                TreeMap.class,
                int[].class,
                double[].class);
    }

    byte[] encode(SearchPlan plan) {
        try (Output output = new Output(1 << 16, -1)) {
            kryo.writeObject(output, plan);
            return output.toBytes();
        }
    }

    /** Empty if the bytes are not a plan of this build. */
    Optional<SearchPlan> decode(byte[] bytes) {
        try (Input input = new Input(bytes)) {
            SearchPlan plan = kryo.readObject(input, SearchPlan.class);
            plan.reopen();
            return Optional.of(plan);
        } catch (KryoException e) {
            return Optional.empty();
        }
    }

    /** Writes nothing, and reads as the value at hand. */
    private static final class Given<T> extends Serializer<T> {
        private final T value;

        Given(T value) {
            this.value = value;
        }

        @Override
        public void write(Kryo kryo, Output output, T object) {}

        @Override
        public T read(Kryo kryo, Input input, Class<? extends T> type) {
            return value;
        }
    }
}
