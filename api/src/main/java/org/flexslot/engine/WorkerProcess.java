package org.flexslot.engine;

import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.JoinSeedNodes;
import org.flexslot.model.InputException;
import org.flexslot.protocol.Release;
import org.flexslot.protocol.ToNode;
import org.flexslot.worker.NodeSettings;
import org.flexslot.worker.TaskRunner;
import org.flexslot.worker.WorkerNode;
import org.jspecify.annotations.Nullable;

/**
 * A worker process. A Pekko member cannot join a cluster twice, so whenever the coordinator is gone or silent, the
 * process starts a fresh actor system and knocks again.
 */
public final class WorkerProcess {
    static final List<String> ROLES = List.of("worker", "ilp");

    private static final Duration SILENCE = Duration.ofSeconds(8);
    /** An attempt that finds no coordinator is renewed too, in case its name now has another address. */
    private static final Duration ATTEMPT = Duration.ofSeconds(25);

    private static final Duration POLL = Duration.ofMillis(250);

    private final HostPort coordinator;
    private final Optional<HostPort> bind;
    private final Transport transport;
    private final int workers;
    private final Consumer<String> log;
    private String lastLine = "";

    public WorkerProcess(
            HostPort coordinator, Optional<HostPort> bind, Transport transport, int workers, Consumer<String> log) {
        this.coordinator = coordinator;
        this.bind = bind;
        this.transport = transport;
        this.workers = workers;
        this.log = log;
    }

    /** Serves run after run. It ends only by an exception: bad settings, a refusal, or an interruption. */
    public void serve() throws InterruptedException {
        say("waiting for the coordinator at " + coordinator + " with " + workers + " search thread(s)");
        while (true) {
            Optional<InetAddress> seed = coordinator.lookUp();
            seed.ifPresent(transport::permit);
            Optional<InetAddress> own = bind.map(HostPort::resolve).or(() -> seed.flatMap(this::routeTo));
            if (seed.isPresent() && own.isPresent()) {
                attend(
                        seed.get(),
                        ClusterAddress.of(own.get(), bind.map(HostPort::port).orElse(0), transport));
            } else {
                say("cannot find " + coordinator.host() + "; trying again");
                Thread.sleep(1000);
            }
        }
    }

    /** The local address that faces the coordinator. Connecting a datagram socket sends nothing. */
    private Optional<InetAddress> routeTo(InetAddress seed) {
        try (DatagramSocket socket = new DatagramSocket()) {
            socket.connect(new InetSocketAddress(seed, coordinator.port()));
            return Optional.of(socket.getLocalAddress());
        } catch (SocketException e) {
            return Optional.empty();
        }
    }

    private void attend(InetAddress seed, ClusterAddress self) throws InterruptedException {
        Attendance attendance = new Attendance();
        ActorSystem<Void> system = ActorSystem.create(
                Behaviors.empty(), Engine.SYSTEM_NAME, ActorConfig.clustered(ActorConfig.base(workers), self, ROLES));
        try {
            String name = self.advertisedHost() + "#" + ProcessHandle.current().pid();
            ActorRef<ToNode> node = system.systemActorOf(
                    WorkerNode.create(
                            new NodeSettings(name, workers, Release.fingerprint(), TaskRunner.STANDARD, attendance)),
                    Engine.NODE_NAME,
                    Props.empty());
            ActorRef<Receptionist.Listing> finder = system.systemActorOf(
                    Behaviors.<Receptionist.Listing>receiveMessage(listing -> {
                        listing.getAllServiceInstances(CoordinatorRole.KEY).stream()
                                .max(Comparator.comparingInt(Engine::runNumber))
                                .ifPresent(found -> node.tell(new WorkerNode.Connect(found)));
                        return Behaviors.same();
                    }),
                    "finder",
                    Props.empty());
            system.receptionist().tell(Receptionist.subscribe(CoordinatorRole.KEY, finder));
            Cluster.get(system)
                    .manager()
                    .tell(new JoinSeedNodes(List.of(new Address(
                            "pekko", Engine.SYSTEM_NAME, ClusterAddress.literal(seed), coordinator.port()))));
            attendance.await();
        } finally {
            system.terminate();
            system.getWhenTerminated()
                    .toCompletableFuture()
                    .completeOnTimeout(org.apache.pekko.Done.done(), 5, TimeUnit.SECONDS)
                    .join();
        }
    }

    private synchronized void say(String line) {
        if (!line.equals(lastLine)) {
            lastLine = line;
            log.accept(line);
        }
    }

    /** One actor system's time with a coordinator. */
    private final class Attendance implements NodeSettings.Listener {
        private final CountDownLatch over = new CountDownLatch(1);
        private volatile long deadline = System.nanoTime() + ATTEMPT.toNanos();
        private volatile boolean heard;
        private volatile @Nullable String refusal;

        void await() throws InterruptedException {
            while (!over.await(POLL.toMillis(), TimeUnit.MILLISECONDS)) {
                if (System.nanoTime() - deadline > 0) {
                    say(
                            heard
                                    ? "the coordinator has fallen silent; joining again"
                                    : "no coordinator has answered at " + coordinator
                                            + ". If one runs, check that this is the address that it printed,"
                                            + " and that both sides use certificates of one CA, or neither uses --tls");
                    return;
                }
            }
            String reason = refusal;
            if (reason != null) {
                throw new InputException("the coordinator refused this worker: " + reason);
            }
        }

        @Override
        public void onNews(String line) {
            say(line);
        }

        @Override
        public void onContact() {
            heard = true;
            deadline = System.nanoTime() + SILENCE.toNanos();
        }

        @Override
        public void onCoordinatorGone() {
            over.countDown();
        }

        @Override
        public void onRefused(String reason) {
            refusal = reason;
            over.countDown();
        }
    }
}
