package org.flexslot.protocol;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.util.Pool;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorRefResolver;

/** Turns messages into bytes and back. Safe to share between threads. */
public final class WireCodec {
    private final Pool<Kryo> pool;

    /** The resolver is asked for late, because serializers are made while the actor system starts. */
    public WireCodec(Supplier<ActorRefResolver> resolver) {
        pool = new Pool<>(true, false, 8) {
            @Override
            protected Kryo create() {
                return KryoTypes.forMessages(new ActorRefSerializer(resolver));
            }
        };
    }

    public byte[] encode(Object message) {
        return encode(message, new KnownPackings());
    }

    public byte[] encode(Object message, KnownPackings sent) {
        Kryo kryo = pool.obtain();
        sent.lendTo(kryo);
        try (Output output = new Output(1024, -1)) {
            kryo.writeClassAndObject(output, message);
            return output.toBytes();
        } finally {
            pool.free(kryo);
        }
    }

    public Object decode(byte[] bytes) {
        return decode(bytes, new KnownPackings());
    }

    public Object decode(byte[] bytes, KnownPackings received) {
        Kryo kryo = pool.obtain();
        received.lendTo(kryo);
        try (Input input = new Input(bytes)) {
            return kryo.readClassAndObject(input);
        } finally {
            pool.free(kryo);
        }
    }

    private static final class ActorRefSerializer extends Serializer<ActorRef<?>> {
        private final Supplier<ActorRefResolver> resolver;

        ActorRefSerializer(Supplier<ActorRefResolver> resolver) {
            this.resolver = resolver;
        }

        @Override
        public void write(Kryo kryo, Output output, ActorRef<?> actor) {
            output.writeString(resolver.get().toSerializationFormat(actor));
        }

        @Override
        public ActorRef<?> read(Kryo kryo, Input input, Class<? extends ActorRef<?>> type) {
            return resolver.get().resolveActorRef(input.readString());
        }
    }
}
