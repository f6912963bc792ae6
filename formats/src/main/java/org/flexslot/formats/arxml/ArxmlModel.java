package org.flexslot.formats.arxml;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.flexslot.formats.source.TextFile;
import org.flexslot.formats.xml.Element;
import org.flexslot.formats.xml.OwnNotes;
import org.flexslot.formats.xml.XmlFile;
import org.flexslot.formats.xml.XmlNumbers;
import org.flexslot.model.database.Errors;
import org.jspecify.annotations.Nullable;

/** The communication elements of some ARXML files, by path. The files are streamed, and all else is passed over. */
final class ArxmlModel {
    private static final Pattern WANTED = Pattern.compile(
            ".*(-CLUSTER|FRAME|PDU|PDU-GROUP|SIGNAL|SIGNAL-GROUP|-TYPE)|ECU-INSTANCE|GATEWAY|END-TO-END-PROTECTION-SET|COMPU-METHOD|DATA-CONSTR|UNIT|CONSTANT-SPECIFICATION");

    /** Empty unless flexslot wrote the file. */
    final Map<String, String> notes = new HashMap<>();

    private final Map<String, Entity> byPath = new LinkedHashMap<>();
    private final Map<Entity, List<Entity>> members = new HashMap<>();
    private final Map<String, Boolean> isWanted = new HashMap<>();

    /** The few elements that {@link #ofKind} can find. All others are reached by references. */
    private final List<Entity> landmarks = new ArrayList<>();

    private final Map<String, Boolean> isLandmark = new HashMap<>();
    /** The elements that have a variation point, or hold something unnamed that has. */
    final Set<Entity> varying = new LinkedHashSet<>();

    private final Set<String> missing = new LinkedHashSet<>();

    void parse(TextFile file, Errors errors) {
        XmlNumbers numbers = new XmlNumbers(file.path(), errors);
        XmlFile.parse(file, errors, xml -> {
            while (xml.hasNext()) {
                int event = xml.next();
                notes.putAll(OwnNotes.at(xml));
                if (event == XMLStreamConstants.START_ELEMENT
                        && xml.getLocalName().equals("AR-PACKAGE")) {
                    parsePackage(xml, "", new Entity.Scope(numbers, Map.of()), 0);
                }
            }
        });
    }

    private void parsePackage(XMLStreamReader xml, String outer, Entity.Scope inherited, int nesting)
            throws XMLStreamException {
        XmlFile.checkDepth(xml, nesting);
        String path = outer;
        Entity.Scope scope = inherited;
        for (int depth = 0; depth >= 0; ) {
            int event = xml.next();
            if (event != XMLStreamConstants.START_ELEMENT) {
                depth -= event == XMLStreamConstants.END_ELEMENT ? 1 : 0;
            } else if (depth == 0 && xml.getLocalName().equals("SHORT-NAME")) {
                path = outer + "/" + Element.read(xml).text();
            } else if (depth == 1 && xml.getLocalName().equals("AR-PACKAGE")) {
                parsePackage(xml, path, scope, nesting + 1);
            } else if (depth == 1 && xml.getLocalName().equals("REFERENCE-BASE")) {
                scope = withBase(scope, Element.read(xml), path);
            } else if (depth == 1
                    && isWanted.computeIfAbsent(
                            xml.getLocalName(), name -> WANTED.matcher(name).matches())) {
                index(Element.read(xml), path, scope, null);
            } else {
                depth++;
            }
        }
    }

    private static Entity.Scope withBase(Entity.Scope scope, Element base, String here) {
        Map<String, String> bases = new HashMap<>(scope.bases());
        String target = base.child("PACKAGE-REF").map(scope::absolute).orElse(here);
        bases.put(base.text("SHORT-LABEL"), target);
        if (Entity.isTrue(base.text("IS-DEFAULT"))) {
            bases.put("", target);
        }
        return new Entity.Scope(scope.numbers(), bases);
    }

    private void index(Element element, String outer, Entity.Scope scope, @Nullable Entity parent) {
        if (parent != null && element.name().equals("VARIATION-POINT")) {
            varying.add(parent);
        }
        Entity holder = parent;
        String path = outer;
        if (!element.children().isEmpty() && element.child("SHORT-NAME").isPresent()) {
            if (element.name().endsWith("-MAPPING")) {
                if (parent != null && element.child("VARIATION-POINT").isPresent()) {
                    varying.add(parent);
                }
                return;
            }
            path = outer + "/" + element.text("SHORT-NAME");
            holder = new Entity(path, element, scope, parent);
            add(holder);
        }
        for (Element child : element.children()) {
            index(child, path, scope, holder);
        }
    }

    /** Extracts for several ECUs each have their part of a cluster and of its triggerings. Of anything else, the first holds. */
    private void add(Entity entity) {
        Entity known = byPath.putIfAbsent(entity.path(), entity);
        if (known == null
                && isLandmark.computeIfAbsent(
                        entity.kind(), kind -> kind.matches(".*(-CLUSTER|-CONNECTOR)|ECU-INSTANCE|GATEWAY"))) {
            landmarks.add(entity);
        }
        if (known == null && entity.parent() != null && !entity.kind().endsWith("-PORT")) {
            members.computeIfAbsent(entity.parent(), parent -> new ArrayList<>())
                    .add(entity);
        } else if (known != null && known.kind().matches(".*(-TRIGGERING|-CHANNEL|ECU-INSTANCE)")) {
            Element first = known.element();
            List<Element> both = Stream.concat(first.children().stream(), entity.element().children().stream())
                    .toList();
            byPath.put(
                    entity.path(),
                    new Entity(
                            known.path(),
                            new Element(first.name(), false, first.attributes(), "", both, first.line()),
                            known.scope(),
                            known.parent()));
        }
    }

    /** Takes in the elements of further files. */
    void addAll(ArxmlModel other) {
        other.byPath.values().forEach(this::add);
        varying.addAll(other.varying);
    }

    boolean isOwn() {
        return !notes.isEmpty();
    }

    /** The user's own name where flexslot had to change it, and otherwise the short one. */
    String name(Entity entity) {
        return entity.notes().getOrDefault("NAME", entity.shortName());
    }

    /** The PDUs under end-to-end protection or an authenticator, and those in any frame but these. */
    Set<Entity> protectedPdus(Set<Entity> frames) {
        Set<Entity> pdus = new HashSet<>();
        for (Entity entity : byPath.values()) {
            if (entity.kind().equals("END-TO-END-PROTECTION-SET")) {
                known(entity, "I-SIGNAL-I-PDU-REF").forEach(pdus::add);
            } else if (entity.kind().equals("SECURED-I-PDU")) {
                known(entity, "PAYLOAD-REF")
                        .flatMap(triggering -> known(triggering, "I-PDU-REF"))
                        .forEach(pdus::add);
            } else if (entity.kind().endsWith("FRAME") && !frames.isEmpty() && !frames.contains(entity)) {
                known(entity, "PDU-REF").forEach(pdus::add);
            }
        }
        return pdus;
    }

    /** Like {@link #follow}, for references that may lead to what nobody needs. */
    private Stream<Entity> known(Entity from, String reference) {
        return from.element().all(reference).stream()
                .flatMap(found -> at(from.scope().absolute(found)).stream());
    }

    /** The elements whose XML name has this ending. It finds only clusters, ECUs, connectors and gateways. */
    List<Entity> ofKind(String ending) {
        return landmarks.stream()
                .filter(entity -> entity.kind().endsWith(ending))
                .map(entity -> requireNonNull(byPath.get(entity.path())))
                .toList();
    }

    /** The named elements directly within another whose kind ends so. */
    List<Entity> within(Entity parent, String ending) {
        return members.getOrDefault(parent, List.of()).stream()
                .filter(entity -> entity.kind().endsWith(ending))
                .map(entity -> requireNonNull(byPath.get(entity.path())))
                .toList();
    }

    /** What the references of these names lead to, at any depth of an element that the entity holds. */
    List<Entity> follow(Entity from, Element within, String... references) {
        List<Entity> found = new ArrayList<>();
        for (String name : references) {
            for (Element reference : within.all(name)) {
                String path = from.scope().absolute(reference);
                Entity target = byPath.get(path);
                if (target != null) {
                    found.add(target);
                } else if (!reference.text().isEmpty()) {
                    missing.add(path);
                }
            }
        }
        return found;
    }

    Optional<Entity> at(String path) {
        return Optional.ofNullable(byPath.get(path));
    }

    Optional<Entity> first(Entity from, String... references) {
        return follow(from, from.element(), references).stream().findFirst();
    }

    /** The paths that were followed, and that no file defines. */
    Set<String> missing() {
        return missing;
    }
}
