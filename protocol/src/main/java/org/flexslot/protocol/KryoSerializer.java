package org.flexslot.protocol;

import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.serialization.JSerializer;
import org.jspecify.annotations.Nullable;

/** Lets Pekko send {@link Wire} messages with Kryo. */
public final class KryoSerializer extends JSerializer {
    private static final int IDENTIFIER = 7458;

    private final WireCodec codec;

    public KryoSerializer(ExtendedActorSystem system) {
        codec = new WireCodec(() -> ActorRefResolver.get(Adapter.toTyped(system)));
    }

    @Override
    public int identifier() {
        return IDENTIFIER;
    }

    @Override
    public boolean includeManifest() {
        return false;
    }

    @Override
    public byte[] toBinary(Object message) {
        return codec.encode(message);
    }

    @Override
    public Object fromBinaryJava(byte[] bytes, @Nullable Class<?> manifest) {
        return codec.decode(bytes);
    }
}
