package org.flexslot.formats.read;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.formats.source.Names;
import org.flexslot.formats.source.Problems;
import org.flexslot.formats.source.RawSignal;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.Limits;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Transmission;

/** The ECUs of the input, with their roles and the variants in which they are fitted. */
final class EcuRoster {
    private final Source source;
    private final Settings settings;
    private final Map<String, Integer> indices = new LinkedHashMap<>();

    EcuRoster(Source source, Settings settings, List<RawSignal> signals) {
        this.source = source;
        this.settings = settings;
        settings.all(Settings.Key.ECUS)
                .forEach(
                        entry -> Names.split(entry.value(), name -> false).forEach(name -> enrol(name, entry.where())));
        source.declaredEcus().forEach(name -> enrol(name, signals.get(0).where().file()));
        signals.forEach(signal -> enrol(signal.sender(), signal.where()));
        signals.forEach(signal -> signal.receivers().forEach(receiver -> enrol(receiver, signal.where())));
    }

    private void enrol(String name, Object where) {
        if (!indices.containsKey(name)) {
            if (indices.size() == Limits.ECUS) {
                throw source.problems()
                        .fatal(
                                where,
                                Problems.quote(name) + " is one ECU more than the limit of " + Limits.ECUS,
                                "Check the sender and receiver columns, or schedule fewer ECUs");
            }
            indices.put(name, indices.size());
        }
    }

    int indexOf(String name) {
        return requireNonNull(indices.get(name));
    }

    List<Ecu> ecus(Bus bus, List<Transmission> signals, VariantSet allVariants) {
        VariantSet[] presence = indices.keySet().stream().map(source::presence).toArray(VariantSet[]::new);
        long[] volume = new long[indices.size()];
        for (Transmission signal : signals) {
            presence[signal.sender()] = presence[signal.sender()].union(signal.variants());
            volume[signal.sender()] +=
                    (long) signal.volume() * signal.variants().size();
        }
        for (Settings.Entry entry : settings.all(Settings.Key.PRESENT)) {
            find(entry.name(), entry).ifPresent(ecu -> presence[ecu] = presence[ecu].union(variants(entry)));
        }
        Role[] roles = new Role[indices.size()];
        Arrays.fill(roles, bus.singleChannel() ? Role.PINNED_A : Role.FREE);
        if (!bus.singleChannel()) {
            settings.all(Settings.Key.PIN).forEach(entry -> pin(entry, roles));
            common(roles, volume).forEach(ecu -> roles[ecu] = Role.COMMON);
        } else if (settings.get(Settings.Key.PIN).isPresent()) {
            source.notice("pins have no effect on a single channel");
        }
        List<Ecu> ecus = new ArrayList<>();
        indices.forEach(
                (name, e) -> ecus.add(new Ecu(name, roles[e], presence[e].isEmpty() ? allVariants : presence[e])));
        return ecus;
    }

    private VariantSet variants(Settings.Entry entry) {
        VariantSet set = VariantSet.NONE;
        for (String name : Names.split(entry.value(), source::isVariant)) {
            if (source.isVariant(name)) {
                set = set.union(VariantSet.of(source.variant(name, entry.where())));
            } else {
                source.problems()
                        .add(
                                entry.where(),
                                "no signal is in a variant " + Problems.quote(name),
                                "The variants are: " + Problems.some(source.variants()));
            }
        }
        return set;
    }

    private void pin(Settings.Entry entry, Role[] roles) {
        if (entry.value().equalsIgnoreCase("A") || entry.value().equalsIgnoreCase("B")) {
            find(entry.name(), entry)
                    .ifPresent(ecu -> roles[ecu] =
                            Role.pinnedTo(Channel.valueOf(entry.value().toUpperCase(Locale.ROOT))));
        } else {
            source.problems()
                    .add(
                            entry.where(),
                            Problems.quote(entry.value()) + " is not a channel",
                            "Pin " + entry.name() + " to A or B");
        }
    }

    private Set<Integer> common(Role[] roles, long[] volume) {
        Set<Integer> common = new TreeSet<>();
        int before = source.problems().count();
        gatewayHost().ifPresent(host -> {
            common.add(host);
            if (roles[host] != Role.FREE) {
                source.problems().add("--gateway", "the gateway's ECU is pinned to one channel", "Drop the pin");
            }
        });
        for (Settings.Entry entry : settings.all(Settings.Key.COMMON)) {
            for (String name : Names.split(entry.value(), indices::containsKey)) {
                Optional<Integer> ecu = find(name, entry);
                ecu.ifPresent(common::add);
                if (ecu.isPresent() && roles[ecu.get()] != Role.FREE) {
                    source.problems()
                            .add(
                                    entry.where(),
                                    name + " is both common and pinned to one channel",
                                    "Drop the pin, or name other common ECUs");
                }
            }
        }
        Optional<Settings.Entry> named =
                settings.get(Settings.Key.COMMON).filter(entry -> !entry.value().isEmpty());
        if (named.isEmpty()) {
            IntStream.range(0, roles.length)
                    .filter(ecu -> roles[ecu] == Role.FREE && !common.contains(ecu))
                    .boxed()
                    .sorted(Comparator.comparingLong(ecu -> -volume[ecu]))
                    .limit(2L - common.size())
                    .forEach(common::add);
            List<String> names = List.copyOf(indices.keySet());
            source.notice((gatewayHost().isPresent() ? "the gateway and the busiest ECU, " : "the two busiest ECUs, ")
                    + common.stream().map(names::get).collect(Collectors.joining(" and "))
                    + ", are taken to be on both channels (--common)");
        }
        if (common.size() < 2 && source.problems().count() == before) {
            source.problems()
                    .add(
                            named.map(Settings.Entry::where).orElse("--common"),
                            "FlexRay needs two ECUs on both channels to synchronise, and there "
                                    + (common.isEmpty() ? "is none" : "is only one"),
                            "Name two with --common ECU,ECU, or use --single-channel");
        }
        return common;
    }

    /** The gateway sends only images, so it is a node of its own even where an ECU houses it. */
    String gateway() {
        Optional<String> named =
                settings.get(Settings.Key.GATEWAY).map(Settings.Entry::value).filter(name -> !name.isEmpty());
        String wanted = gatewayHost().isPresent() ? named.orElseThrow() + "_Gateway" : named.orElse("GW");
        String name = Stream.iterate(wanted, taken -> taken + "_")
                .filter(free -> !indices.containsKey(free))
                .findFirst()
                .orElseThrow();
        if (gatewayHost().isPresent()) {
            source.notice(named.orElseThrow()
                    + " has signals of its own, so it is taken to be on both channels, and what it forwards is sent under the name "
                    + name);
        } else if (!name.equals(wanted)) {
            source.notice("an ECU is named GW, so the gateway is named " + name
                    + ". If that ECU is the gateway, give --gateway GW");
        }
        return name;
    }

    private Optional<Integer> gatewayHost() {
        return settings.get(Settings.Key.GATEWAY).map(entry -> indices.get(entry.value()));
    }

    private Optional<Integer> find(String name, Settings.Entry entry) {
        Optional<Integer> ecu = Optional.ofNullable(indices.get(name))
                .or(() -> indices.keySet().stream()
                        .filter(name::equalsIgnoreCase)
                        .findFirst()
                        .map(this::indexOf));
        if (ecu.isEmpty()) {
            source.problems()
                    .add(
                            entry.where(),
                            "no ECU " + Problems.quote(name) + " sends or receives a cyclic signal",
                            "The ECUs are: " + Problems.some(indices.keySet()));
        }
        return ecu;
    }
}
