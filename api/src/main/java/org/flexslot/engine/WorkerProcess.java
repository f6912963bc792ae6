package org.flexslot.engine;

import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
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

    /** How long a join may take before certificates come under suspicion. */
    private static final Duration PROBE = Duration.ofSeconds(3);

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
        transport.tls().flatMap(TlsIdentity::outOfDate).ifPresent(this::say);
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
        Attendance attendance = new Attendance(new InetSocketAddress(seed, coordinator.port()));
        // An interruption must not reach Pekko while it starts. It takes effect at the first wait.
        ActorSystem<Void> system = start(
                () -> ActorSystems.clustered(ActorConfig.base(workers), self, ROLES, attendance::onBadCertificate));
        try {
            String name = self.advertisedHost() + "#" + ProcessHandle.current().pid();
            join(
                    system,
                    new NodeSettings(name, workers, Release.fingerprint(), TaskRunner.STANDARD, attendance),
                    attendance.seed);
            attendance.await();
        } finally {
            system.terminate();
            system.getWhenTerminated()
                    .toCompletableFuture()
                    .completeOnTimeout(org.apache.pekko.Done.done(), 5, TimeUnit.SECONDS)
                    .join();
        }
    }

    /** Starts the node, and has it serve whichever coordinator the seed has. */
    static void join(ActorSystem<Void> system, NodeSettings settings, InetSocketAddress seed) {
        ActorRef<ToNode> node = system.systemActorOf(WorkerNode.create(settings), Engine.NODE_NAME, Props.empty());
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
                        "pekko", Engine.SYSTEM_NAME, ClusterAddress.literal(seed.getAddress()), seed.getPort()))));
    }

    private static ActorSystem<Void> start(Supplier<ActorSystem<Void>> system) {
        try {
            return CompletableFuture.supplyAsync(system, task -> new Thread(task, "flexslot-start").start())
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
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

        private final InetSocketAddress seed;
        private volatile boolean badCertificate;
        private long probeAt = System.nanoTime() + PROBE.toNanos();

        Attendance(InetSocketAddress seed) {
            this.seed = seed;
        }

        void await() throws InterruptedException {
            while (!over.await(POLL.toMillis(), TimeUnit.MILLISECONDS)) {
                if (System.nanoTime() - deadline > 0) {
                    if (heard) {
                        say("the coordinator has fallen silent; joining again");
                    } else if (!badCertificate) {
                        say(
                                "no coordinator has answered at " + coordinator
                                        + ". If one runs, check that this is the address that it printed, and that both sides use --tls, or neither");
                    }
                    return;
                } else if (!heard && System.nanoTime() - probeAt > 0) {
                    transport.tls().ifPresent(this::probe);
                }
            }
            String reason = refusal;
            if (reason != null) {
                throw new InputException("the coordinator refused this worker: " + reason);
            }
        }

        private void probe(TlsIdentity own) {
            boolean answered = CertificateProbe.knock(seed, own, this::onBadCertificate);
            probeAt = System.nanoTime() + (answered ? ATTEMPT : PROBE).toNanos();
            if (answered) {
                refusal = own.outOfDate().orElse(refusal);
                if (refusal != null) {
                    over.countDown();
                }
            }
        }

        void onBadCertificate(String why) {
            badCertificate = true;
            say("refused the coordinator or another worker: " + why);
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
