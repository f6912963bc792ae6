package org.flexslot.coordinator;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.apache.pekko.actor.typed.ActorRef;
import org.flexslot.protocol.Release;
import org.flexslot.protocol.ToCoordinator;
import org.flexslot.protocol.ToNode;

/** The worker processes of a run: who may join, who is still there, and what each holds. */
final class Roster {
    /** Twelve beats. Nodes beat from a thread that search cannot block, so only a real fault lasts this long. */
    static final long SILENCE_MILLIS = 6_000;

    private final RunLog log;
    private final Leases<ActorRef<ToNode>> leases = new Leases<>();
    private final Map<ActorRef<ToNode>, Member> present = new HashMap<>();
    private final Map<String, Member> byName = new TreeMap<>();
    private final Map<ActorRef<ToNode>, String> refused = new HashMap<>();
    private final SplittableRandom tickets = new SplittableRandom();

    Roster(RunLog log) {
        this.log = log;
    }

    static long now() {
        return System.nanoTime() / 1_000_000;
    }

    Leases<ActorRef<ToNode>> leases() {
        return leases;
    }

    /** Admits the node, or tells it why not. */
    Optional<Member> admit(ToCoordinator.Hello hello) {
        if (!hello.version().equals(Release.fingerprint()) && !refused.containsKey(hello.node())) {
            refused.put(
                    hello.node(),
                    "this worker is flexslot " + hello.version() + " and the coordinator is " + Release.fingerprint()
                            + ". Run the same version on both.");
            log.tell(
                    RunStatus.Level.WARNING,
                    "refused worker " + hello.name() + ": it is version " + hello.version() + ", not "
                            + Release.fingerprint());
        }
        String refusal = refused.get(hello.node());
        if (refusal != null) {
            hello.node().tell(new ToNode.Refused(refusal));
            return Optional.empty();
        }
        Member member = present.get(hello.node());
        if (member == null) {
            member = new Member(hello, tickets.nextLong(), now());
            Member earlier = byName.put(hello.name(), member);
            if (earlier != null) {
                drop(earlier, "was started again");
                member.inherit(earlier);
            }
            present.put(hello.node(), member);
        }
        return Optional.of(member);
    }

    /** The member that a message is from, unless it was given up. */
    Optional<Member> heard(ActorRef<ToNode> node) {
        Optional<Member> member = Optional.ofNullable(present.get(node));
        member.ifPresent(known -> known.lastHeard = now());
        return member;
    }

    void onBeat(Member member, ToCoordinator.Beat beat) {
        beat.node().tell(new ToNode.Alive());
        if (beat.ready() && !member.ready) {
            member.ready = true;
            leases.enrol(beat.node(), member.hello.searchers(), member.hello.ilp());
            if (!member.isLocal()) {
                log.tell(
                        RunStatus.Level.NOTICE,
                        "worker " + member.name() + " joined with " + member.hello.searchers() + " search thread(s)");
            }
        }
        int lost = leases.reconcile(beat.node(), beat.held(), now());
        member.retries += lost;
        if (lost > 0) {
            member.packings.forget();
        }
    }

    void dropSilent() {
        List.copyOf(present.values()).stream()
                .filter(member -> !member.isLocal() && now() - member.lastHeard > SILENCE_MILLIS)
                .forEach(member -> drop(member, "has fallen silent"));
    }

    /** Shuts a node out for the rest of the run. */
    void ban(Member member, String why) {
        refused.put(member.hello.node(), "the coordinator ignores this worker, because it " + why);
        drop(member, "is ignored from now on: it " + why);
    }

    private void drop(Member member, String why) {
        if (member.present) {
            member.present = false;
            present.remove(member.hello.node());
            int jobs = leases.remove(member.hello.node());
            member.retries += jobs;
            member.hello.node().tell(new ToNode.Dismissed(member.ticket));
            log.tell(
                    RunStatus.Level.WARNING,
                    "worker " + member.name() + " " + why + "; " + jobs + " of its tasks go to others"
                            + (present.isEmpty() ? ". No worker is left" : ""));
        }
    }

    boolean isEmpty() {
        return present.isEmpty();
    }

    Member memberAt(ActorRef<ToNode> node) {
        return requireNonNull(present.get(node));
    }

    int readyRemoteNodes() {
        return (int) present.values().stream()
                .filter(member -> member.ready && !member.isLocal())
                .count();
    }

    void dismissAll() {
        present.values().forEach(member -> member.hello.node().tell(new ToNode.Dismissed(member.ticket)));
    }

    List<RunStatus.Node> status() {
        return byName.values().stream()
                .map(member -> member.status(leases.queued(member.hello.node())))
                .toList();
    }
}
