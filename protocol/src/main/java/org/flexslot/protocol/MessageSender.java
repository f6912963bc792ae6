package org.flexslot.protocol;

import com.esotericsoftware.kryo.KryoException;
import java.util.Optional;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.apache.pekko.actor.typed.ActorSystem;
import org.jspecify.annotations.Nullable;

/** Sends messages that may be large: as they are within a process, and in chunks to another. */
public final class MessageSender {
    private final ActorSystem<?> system;
    private @Nullable WireCodec codec;

    public MessageSender(ActorSystem<?> system) {
        this.system = system;
    }

    public static boolean isLocal(ActorRef<?> actor) {
        return actor.path().address().hasLocalScope();
    }

    public <T> void send(ActorRef<T> recipient, T message, KnownPackings sent, Function<Chunk, T> wrap) {
        if (isLocal(recipient)) {
            recipient.tell(message);
        } else {
            Chunk.split(codec().encode(message, sent)).forEach(chunk -> recipient.tell(wrap.apply(chunk)));
        }
    }

    public byte[] encode(Object message) {
        return codec().encode(message);
    }

    public Object decode(byte[] bytes) {
        return codec().decode(bytes);
    }

    /** Empty if it builds on a message that was lost, and so is lost too. */
    public Optional<Object> decode(byte[] bytes, KnownPackings received) {
        try {
            return Optional.of(codec().decode(bytes, received));
        } catch (KryoException e) {
            if (KnownPackings.isUnknown(e)) {
                return Optional.empty();
            }
            throw e;
        }
    }

    /** Made on first use, so that a local run never loads Kryo. */
    private WireCodec codec() {
        if (codec == null) {
            codec = new WireCodec(() -> ActorRefResolver.get(system));
        }
        return codec;
    }
}
