package org.flexslot.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Cadence;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Loose;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Transmission;

/** Builds networks for tests. ECUs 0 and 1 are common. */
public final class Networks {
    private final Bus bus;
    private final int ecus;
    private final List<Transmission> signals = new ArrayList<>();

    public Networks(int payloadBits, int ecus) {
        this.bus = Bus.of(5000, payloadBits);
        this.ecus = ecus;
    }

    /** Adds a signal, named s0, s1 and so on. */
    public Networks signal(int sender, int bits, int period, Integer... receivers) {
        signals.add(new Transmission(
                "s" + signals.size(),
                sender,
                List.of(receivers),
                bits,
                Cadence.of(period, 0, period),
                false,
                VariantSet.of(0),
                Transmission.Alignment.ANY));
        return this;
    }

    /** Puts the last signal into these variants. */
    public Networks in(int... variants) {
        signals.add(signals.remove(signals.size() - 1).withVariants(VariantSet.of(variants)));
        return this;
    }

    public Networks faultTolerant() {
        Transmission s = signals.remove(signals.size() - 1);
        signals.add(new Transmission(
                s.name(),
                s.sender(),
                s.receivers(),
                s.bits(),
                Cadence.of(s.period(), 0, s.period()),
                true,
                s.variants(),
                s.alignment()));
        return this;
    }

    public Network build() {
        return assemble(
                bus,
                IntStream.range(0, ecus)
                        .mapToObj(e -> e < 2 ? Role.COMMON : Role.FREE)
                        .toList(),
                signals);
    }

    /** Small enough for {@link BruteForce}, with windows, fault tolerance, full frames, variants, pins and both protocols. */
    public static Network tiny(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return random(random, random.nextInt(3, 6), random.nextInt(1, 7), random.nextInt(2, 5), 3);
    }

    /** The same features on frames of several words, with all periods and both byte orders. */
    public static Network medium(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return random(random, random.nextInt(4, 11), random.nextInt(20, 150), 16 * random.nextInt(1, 11), 7);
    }

    /** Tiny PDUs, with or without update bits, a gateway's delay of up to three slots, and reserved slots. */
    public static Network tinyPdus(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Network drawn = random(random, random.nextInt(3, 6), random.nextInt(1, 6), 3, 3);
        int first = random.nextInt(1, 6);
        Profile profile = new Profile(
                Profile.Kind.AUTOSAR,
                random.nextBoolean(),
                3,
                new Profile.Gateway(15 * random.nextInt(5), ""),
                BufferLimits.NONE,
                new Segment.ToDesign(
                        0,
                        random.nextBoolean()
                                ? List.of()
                                : List.of(new Segment.Reserved(
                                        Wiring.values()[random.nextInt(3)], first, first + random.nextInt(2)))),
                0);
        return drawn.withBus(drawn.bus().withPayloadBits(32).withProfile(profile))
                .withTransmissions(drawn.transmissions().stream()
                        .map(s -> new Transmission(
                                s.name(),
                                s.sender(),
                                s.receivers(),
                                8 * s.bits(),
                                new Cadence(
                                        s.period(),
                                        s.firstCycle(),
                                        s.endCycle(),
                                        s.endCycle() - s.firstCycle() == s.period() && random.nextInt(8) > 0,
                                        1,
                                        0),
                                s.faultTolerant(),
                                s.variants(),
                                Transmission.Alignment.WITHIN_BYTES))
                        .toList());
    }

    /** The same with loose signals in place of most PDUs. Few ECUs send, so that there is something to group. */
    public static Problem tinyLoose(long seed) {
        SplittableRandom random = new SplittableRandom(~seed);
        Network pdus = tinyPdus(seed);
        Bus bus = pdus.bus()
                .withPayloadBits(
                        pdus.bus().profile().updateBits() ? 8 * random.nextInt(2, 5) : 8 * random.nextInt(1, 4));
        List<Transmission> all = new ArrayList<>(pdus.transmissions().stream()
                .filter(pdu -> pdu.bits() <= bus.usableBits() && random.nextInt(6) == 0)
                .limit(1)
                .toList());
        int whole = all.size();
        for (int left = random.nextInt(3, 7 - whole); left > 0; left--) {
            Transmission like = pdus.transmission(
                    random.nextInt(Math.min(3, pdus.transmissions().size())));
            Transmission other =
                    pdus.transmission(random.nextInt(pdus.transmissions().size()));
            int period = 1 << random.nextInt(2) * random.nextInt(3);
            VariantSet fewer = like.variants().intersection(other.variants());
            all.add(new Transmission(
                    "l" + all.size(),
                    like.sender(),
                    (random.nextBoolean() ? like : other)
                            .receivers().stream()
                                    .filter(ecu -> ecu != like.sender())
                                    .toList(),
                    1 + random.nextInt(bus.usableBits()),
                    random.nextInt(3) == 0 ? other.cadence() : new Cadence(period, 0, period, true, 1, 0),
                    like.faultTolerant() && random.nextBoolean(),
                    fewer.isEmpty() ? like.variants() : fewer,
                    random.nextInt(8) == 0 ? Transmission.Alignment.WITHIN_BYTES : Transmission.Alignment.ANY));
        }
        return Problem.of(pdus.withBus(bus).withTransmissions(all)).withLoose(new Loose(all.size() - whole, List.of()));
    }

    public static Network random(SplittableRandom random, int ecus, int count, int payload, int periods) {
        boolean single = random.nextInt(12) == 0;
        int commons = single ? 0 : random.nextInt(4) == 0 ? 3 : 2;
        int variants = random.nextBoolean() ? 1 : random.nextInt(2, 4);
        List<Role> roles = new ArrayList<>();
        while (roles.size() < ecus) {
            int draw = single ? 0 : random.nextInt(12);
            roles.add(
                    roles.size() < commons
                            ? Role.COMMON
                            : draw < 2 ? Role.pinnedTo(Channel.BOTH.get(draw)) : Role.FREE);
        }
        int[] fitted = random.ints(ecus, 1, 1 << variants).toArray();
        List<Transmission> signals = new ArrayList<>();
        while (signals.size() < count) {
            int sender = random.nextInt(ecus);
            int period = 1 << random.nextInt(periods);
            int first = random.nextInt(3) == 0 ? random.nextInt(period) : 0;
            int end = random.nextInt(3) == 0 ? random.nextInt(first, period) + 1 : period;
            int bits = random.nextInt(4) == 0 ? payload : 1 + random.nextInt(1 + random.nextInt(payload));
            int mask = fitted[sender] & random.nextInt(1 << variants);
            List<Integer> receivers = random.ints(random.nextInt(4), 0, ecus)
                    .filter(e -> e != sender)
                    .distinct()
                    .sorted()
                    .boxed()
                    .toList();
            signals.add(new Transmission(
                    "s" + signals.size(),
                    sender,
                    receivers,
                    bits,
                    Cadence.of(period, first, end),
                    sender < commons && random.nextInt(4) == 0,
                    new VariantSet(mask == 0 ? fitted[sender] : mask, 0, 0, 0),
                    (bits + signals.size()) % 3 == 0
                            ? Transmission.Alignment.WITHIN_BYTES
                            : Transmission.Alignment.ANY));
        }
        Protocol protocol = random.nextInt(3) == 0 ? Protocol.V3_0 : Protocol.V2_1;
        return assemble(new Bus(5000, payload, Bus.DEFAULT_BIT_RATE, protocol, single, count % 2 == 0), roles, signals);
    }

    private static Network assemble(Bus bus, List<Role> roles, List<Transmission> signals) {
        int variants = 1
                + signals.stream()
                        .flatMapToInt(s -> Arrays.stream(s.variants().toArray()))
                        .max()
                        .orElse(0);
        List<Ecu> ecus = IntStream.range(0, roles.size())
                .mapToObj(e -> new Ecu(
                        "E" + e,
                        roles.get(e),
                        signals.stream()
                                .filter(s -> s.sender() == e)
                                .map(Transmission::variants)
                                .reduce(VariantSet::union)
                                .orElse(VariantSet.firstN(variants))))
                .toList();
        List<String> names = variants == 1
                ? List.of(VariantSet.SOLE_NAME)
                : IntStream.range(0, variants).mapToObj(v -> "V" + v).toList();
        return Network.of(bus, "GW", names, ecus, signals);
    }

    /** Every assignment that the roles allow. */
    public static List<Assignment> assignments(Network network) {
        List<List<Wiring>> all = List.of(List.of());
        for (Ecu ecu : network.ecus()) {
            all = all.stream()
                    .flatMap(head -> Arrays.stream(Wiring.values())
                            .filter(ecu.role()::allows)
                            .map(wiring -> Stream.concat(head.stream(), Stream.of(wiring))
                                    .toList()))
                    .toList();
        }
        return all.stream().map(Assignment::new).toList();
    }
}
