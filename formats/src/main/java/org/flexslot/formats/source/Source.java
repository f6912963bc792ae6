package org.flexslot.formats.source;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;

/** What the readers have found in the input files so far. */
public final class Source {
    private final Settings chosen;
    private final Settings stated = new Settings();
    private final Problems problems = new Problems();
    private final Set<String> notices = new LinkedHashSet<>();
    private final List<Skipped> skipped = new ArrayList<>();
    private final List<RawSignal> signals = new ArrayList<>();
    private final Set<String> declaredEcus = new LinkedHashSet<>();
    private final Map<String, VariantSet> presence = new HashMap<>();
    private final Map<String, Integer> variantByFoldedName = new HashMap<>();
    private final List<String> variants = new ArrayList<>();
    private final List<StoredSchedule> schedules = new ArrayList<>();

    public Source(Settings chosen) {
        this.chosen = chosen;
    }

    /** What the user gave in flags and the settings file. */
    public Settings chosen() {
        return chosen;
    }

    /** What the input files say of themselves. */
    public Settings stated() {
        return stated;
    }

    public Problems problems() {
        return problems;
    }

    public void notice(String text) {
        notices.add(text);
    }

    public void skip(String name, String reason) {
        skipped.add(new Skipped(name, reason));
    }

    public void add(RawSignal signal) {
        if (signals.size() == Limits.SIGNALS) {
            throw problems.fatal(
                    signal.where(),
                    "the input has more than the limit of " + Limits.SIGNALS + " signals",
                    "Schedule fewer at once");
        }
        signals.add(signal);
    }

    /** Makes an ECU part of the network even if it neither sends nor receives. */
    public void declareEcu(String name) {
        declaredEcus.add(name);
    }

    /** States variants in which an ECU is fitted, beyond those in which it sends. */
    public void declarePresence(String ecu, VariantSet in) {
        presence.merge(ecu, in, VariantSet::union);
    }

    /** The index of a variant, whatever its letter case. */
    public int variant(String name, Object where) {
        return variantByFoldedName.computeIfAbsent(Names.fold(name), key -> {
            if (variants.size() == Limits.VARIANTS) {
                throw problems.fatal(
                        where,
                        Problems.quote(name) + " is one variant more than the limit of " + Limits.VARIANTS,
                        "Merge variants that have the same signals");
            }
            variants.add(name);
            return variants.size() - 1;
        });
    }

    public boolean isVariant(String name) {
        return variantByFoldedName.containsKey(Names.fold(name));
    }

    /** Notes the schedule that a FIBEX input holds. */
    public void addSchedule(StoredSchedule schedule) {
        schedules.add(schedule);
    }

    public List<String> notices() {
        return List.copyOf(notices);
    }

    public List<Skipped> skipped() {
        return skipped;
    }

    public List<RawSignal> signals() {
        return signals;
    }

    public Set<String> declaredEcus() {
        return declaredEcus;
    }

    public VariantSet presence(String ecu) {
        return presence.getOrDefault(ecu, VariantSet.NONE);
    }

    public List<String> variants() {
        return variants;
    }

    public List<StoredSchedule> schedules() {
        return schedules;
    }
}
