package org.flexslot.engine;

import org.apache.pekko.actor.AbstractActor;
import org.apache.pekko.event.Logging;
import org.slf4j.LoggerFactory;

/** Passes Pekko's errors to SLF4J, and says nothing else. Pekko starts it by the name in local.conf. */
public final class ActorLog extends AbstractActor {
    @Override
    public Receive createReceive() {
        return receiveBuilder()
                .match(
                        Logging.InitializeLogger.class,
                        start -> getSender().tell(Logging.loggerInitialized(), getSelf()))
                .match(
                        Logging.Error.class,
                        error -> LoggerFactory.getLogger(error.logClass())
                                .error(String.valueOf(error.message()), error.cause()))
                .matchAny(other -> {})
                .build();
    }
}
