package org.flexslot.engine;

import com.typesafe.config.Config;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.actor.typed.receptionist.ServiceKey;
import org.apache.pekko.cluster.ClusterEvent;
import org.apache.pekko.cluster.Member;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Down;
import org.apache.pekko.cluster.typed.Join;
import org.apache.pekko.cluster.typed.Subscribe;
import org.flexslot.protocol.ToCoordinator;
import org.flexslot.protocol.ToNode;

/** The coordinator's part in the cluster: it founds it, and it alone downs members, so nothing can ever down it. */
final class CoordinatorRole {
    static final ServiceKey<ToCoordinator> KEY = ServiceKey.create(ToCoordinator.class, "coordinator");
    static final String ROLE = "coordinator";

    /** A healed partition briefly spreads old verdicts about healthy members. */
    private static final Duration GRACE = Duration.ofSeconds(2);

    private static final Duration FLUSH = Duration.ofMillis(150);

    private CoordinatorRole() {}

    static ActorSystem<Void> start(Config base, ClusterAddress address, boolean hasWorkers, Consumer<String> warn) {
        List<String> roles = Stream.concat(Stream.of(ROLE), hasWorkers ? WorkerProcess.ROLES.stream() : Stream.empty())
                .toList();
        ActorSystem<Void> system =
                ActorSystems.clustered(base, address, roles, why -> warn.accept("refused a worker: " + why));
        Cluster cluster = Cluster.get(system);
        ActorRef<Object> downing = system.systemActorOf(downUnreachable(cluster), "downing", Props.empty());
        cluster.subscriptions().tell(Subscribe.create(downing.narrow(), ClusterEvent.ReachabilityEvent.class));
        cluster.manager().tell(Join.create(cluster.selfMember().address()));
        return system;
    }

    private static Behavior<Object> downUnreachable(Cluster cluster) {
        return Behaviors.withTimers(timers -> Behaviors.receiveMessage(message -> {
            if (message instanceof ClusterEvent.UnreachableMember unreachable) {
                timers.startSingleTimer(unreachable.member(), GRACE);
            } else if (message instanceof Member member
                    && !member.hasRole(ROLE)
                    && cluster.state().getUnreachable().contains(member)) {
                cluster.manager().tell(new Down(member.address()));
            }
            return Behaviors.same();
        }));
    }

    static void announce(ActorSystem<Void> system, ActorRef<ToCoordinator> coordinator) {
        system.receptionist().tell(Receptionist.register(KEY, coordinator));
    }

    /** Lets the workers look for the next coordinator at once. One that misses this finds out by the silence. */
    static void dismissWorkers(ActorSystem<Void> system) {
        for (Member member : Cluster.get(system).state().getMembers()) {
            Address address = member.address();
            if (!member.hasRole(ROLE)) {
                Adapter.toClassic(system)
                        .actorSelection(address + "/system/" + Engine.NODE_NAME)
                        .tell(new ToNode.Closing(), null);
            }
        }
        LockSupport.parkNanos(FLUSH.toNanos());
    }
}
