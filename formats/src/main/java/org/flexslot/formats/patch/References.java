package org.flexslot.formats.patch;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Keeps references and their targets in step when elements go. */
public abstract class References {
    private final List<Document> documents;
    private final Set<String> gone = new HashSet<>();
    private final Map<String, Tag> spare = new LinkedHashMap<>();
    private final SortedMap<String, Integer> casualties = new TreeMap<>();

    protected References(List<Document> documents) {
        this.documents = documents;
    }

    /** What others call an element. Empty if nothing can refer to it. */
    protected abstract Optional<String> keyOf(Tag tag);

    protected abstract String targetOf(Tag reference);

    /** What has no meaning without a reference: itself, or an item of a list that holds it. */
    protected abstract Tag holderOf(Tag reference);

    /** Whether such a holder only connects what flexslot schedules, so that its loss needs no word. */
    protected abstract boolean isWiring(String holder);

    /** Lets the format remove what is of no use without a holder. */
    protected void afterRemoving(Tag holder) {}

    /** Removes an item of a list. References to it and into it follow in {@link #tidy}. */
    public void discard(Tag tag) {
        if (tag.isPresent()) {
            Stream.concat(Stream.of(tag), tag.descendants())
                    .flatMap(each -> keyOf(each).stream())
                    .forEach(gone::add);
            if (tag.parent().orElseThrow().name().endsWith("S")) {
                tag.removeFromList();
            } else {
                tag.remove();
            }
            afterRemoving(tag);
        }
    }

    /** Whether references to a removed element may be left, so that no other can have its key yet. */
    protected boolean isAwaitingTidy(Tag removed) {
        return keyOf(removed).filter(gone::contains).isPresent();
    }

    /** Has {@link #tidy} remove an element unless something still refers to it. */
    public void offer(Tag tag) {
        keyOf(tag).ifPresent(key -> spare.put(key, tag));
    }

    public void countLoss(String kind) {
        casualties.merge(kind, 1, Integer::sum);
    }

    /** Returns how many holders of each kind have gone, beyond the wiring. */
    public SortedMap<String, Integer> tidy() {
        while (!gone.isEmpty() || !spare.isEmpty()) {
            List<Tag> dangling = new ArrayList<>();
            Map<String, Tag> unused = new LinkedHashMap<>(spare);
            documents.stream()
                    .flatMap(document -> document.everSeen(name -> name.endsWith("REF")))
                    .forEach(reference -> {
                        String target = targetOf(reference);
                        if (gone.contains(target) && reference.isPresent()) {
                            dangling.add(holderOf(reference));
                        } else if (unused.containsKey(target) && reference.isPresent()) {
                            unused.remove(target);
                        }
                    });
            gone.clear();
            if (dangling.isEmpty()) {
                spare.clear();
                unused.values().forEach(this::discard);
            }
            for (Tag holder : dangling) {
                if (holder.isPresent() && !isWiring(holder.name())) {
                    countLoss(holder.name() + " (removed)");
                }
                discard(holder);
            }
        }
        return casualties;
    }
}
