package org.flexslot.solver.generate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Cadence;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;

/** Draws a network from a recipe. The same recipe always gives the same network. */
public final class Generator {
    private static final int DOMAINS = 4;
    /** ECU i belongs to domain i mod 4: powertrain, chassis, driver assistance, body. */
    private static final List<String> CAR_ECUS = List.of(
            "Engine",
            "ESP",
            "Fusion",
            "Body",
            "Gearbox",
            "Steering",
            "FrontCamera",
            "Climate",
            "Battery",
            "Dampers",
            "FrontRadar",
            "Cluster",
            "Inverter",
            "Airbag",
            "RearRadar",
            "Lights",
            "Charger",
            "RearSteering",
            "Parking",
            "DoorLeft",
            "Transfer",
            "TyrePressure",
            "Lidar",
            "DoorRight");

    private static final double SAME_DOMAIN = 0.8;
    private static final double STANDARD_SIGNALS = 0.3;

    private final Recipe recipe;
    private final SplittableRandom random;
    private final VariantSet everywhere;

    private Generator(Recipe recipe) {
        this.recipe = recipe;
        this.random = new SplittableRandom(recipe.seed());
        this.everywhere = VariantSet.firstN(recipe.variants());
    }

    public static Network generate(Recipe recipe) {
        return new Generator(recipe).network();
    }

    private Network network() {
        List<Ecu> ecus = new ArrayList<>();
        for (int e = 0; e < recipe.ecus(); e++) {
            boolean common = e < recipe.commonEcus();
            boolean standard = common || e < recipe.ecus() / 4;
            String name = recipe.family() == Family.CAR && e < CAR_ECUS.size() ? CAR_ECUS.get(e) : "ECU" + (e + 1);
            ecus.add(new Ecu(name, common ? Role.COMMON : Role.FREE, standard ? everywhere : someOf(everywhere)));
        }
        List<Transmission> transmissions = new ArrayList<>();
        for (int s = 0; s < recipe.signals(); s++) {
            // Each ECU's first signal is in all its variants, so that it is present exactly there.
            boolean first = s < recipe.ecus();
            int sender = first ? s : sender();
            Ecu ecu = ecus.get(sender);
            VariantSet variants =
                    first || random.nextDouble() < STANDARD_SIGNALS ? ecu.variants() : someOf(ecu.variants());
            transmissions.add(transmission(
                    (recipe.family() == Family.CAR ? ecu.name() + "_" : "s") + (s + 1), sender, ecu, variants));
        }
        List<String> variants = recipe.variants() == 1
                ? List.of(VariantSet.SOLE_NAME)
                : IntStream.rangeClosed(1, recipe.variants())
                        .mapToObj(v -> "V" + v)
                        .toList();
        return Network.of(recipe.bus(), "GW", variants, ecus, transmissions);
    }

    private int sender() {
        double busyShare = recipe.family() == Family.SYNTH ? 0.62 : recipe.family() == Family.CAR ? 0.3 : 0;
        return random.nextInt(random.nextDouble() < busyShare ? Math.max(1, recipe.ecus() * 5 / 24) : recipe.ecus());
    }

    private Transmission transmission(String name, int sender, Ecu ecu, VariantSet variants) {
        Family family = recipe.family();
        int period = 1 << draw(family.periodPercent());
        int bits = Math.min(recipe.bus().payloadBits(), family.lengths().get(draw(family.lengthPercent())));
        int first = 0;
        int end = period;
        if (random.nextDouble() < recipe.windowShare()) {
            first = random.nextInt(Math.min(period, 6));
            end = Math.max(first + 1, period - random.nextInt(period / 3 + 1));
        }
        boolean faultTolerant = random.nextDouble() < recipe.faultTolerantShare() && ecu.isCommon();
        return new Transmission(
                name,
                sender,
                receivers(sender),
                bits,
                Cadence.of(period, first, end),
                faultTolerant,
                variants,
                Transmission.Alignment.ANY);
    }

    private List<Integer> receivers(int sender) {
        int count = Math.min(
                1 + draw(recipe.family().receiverPercent()), Math.min(recipe.mostReceivers(), recipe.ecus() - 1));
        Set<Integer> receivers = new TreeSet<>();
        while (receivers.size() < count) {
            int receiver = random.nextInt(recipe.ecus());
            if (recipe.family() == Family.CAR && random.nextDouble() < SAME_DOMAIN) {
                receiver += sender % DOMAINS - receiver % DOMAINS;
            }
            if (receiver != sender && receiver < recipe.ecus()) {
                receivers.add(receiver);
            }
        }
        return List.copyOf(receivers);
    }

    /** About half of the variants, and at least one. */
    private VariantSet someOf(VariantSet variants) {
        int[] all = variants.toArray();
        int certain = all[random.nextInt(all.length)];
        return VariantSet.of(Arrays.stream(all)
                .filter(v -> v == certain || random.nextDouble() < 0.45)
                .toArray());
    }

    private int draw(List<Integer> percent) {
        int rest = random.nextInt(100);
        int index = 0;
        while (rest >= percent.get(index)) {
            rest -= percent.get(index++);
        }
        return index;
    }
}
