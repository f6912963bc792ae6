package org.flexslot.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/** Judges extended files with the JDK's own parser, and with nothing of flexslot's. */
final class XmlJudge {
    private XmlJudge() {}

    static Document parse(Path file) throws IOException {
        try {
            return DocumentBuilderFactory.newDefaultNSInstance()
                    .newDocumentBuilder()
                    .parse(file.toFile());
        } catch (ParserConfigurationException | SAXException e) {
            throw new AssertionError(file + " is not well-formed", e);
        }
    }

    static List<Element> all(Document document, String name) {
        NodeList found = document.getElementsByTagNameNS("*", name);
        return IntStream.range(0, found.getLength())
                .mapToObj(i -> (Element) found.item(i))
                .toList();
    }

    static String path(org.w3c.dom.Node node) {
        if (!(node instanceof Element)) {
            return "";
        }
        for (org.w3c.dom.Node child = node.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child instanceof Element first) {
                return path(node.getParentNode())
                        + (first.getLocalName().equals("SHORT-NAME")
                                ? "/" + first.getTextContent().strip()
                                : "");
            }
        }
        return path(node.getParentNode());
    }

    /** References that lead nowhere or to another kind, ids and paths that stand twice in a file, and ports that nothing uses. */
    static Set<String> faults(List<Path> files) throws IOException {
        Map<String, String> kinds = new HashMap<>();
        List<Element> references = new ArrayList<>();
        Set<String> faults = new TreeSet<>();
        for (Path file : files) {
            Set<String> seen = new HashSet<>();
            Document document = parse(file);
            boolean isArxml = document.getDocumentElement().getLocalName().equals("AUTOSAR");
            for (Element element : all(document, "*")) {
                boolean isName = isArxml && element.getLocalName().equals("SHORT-NAME");
                String key = isName ? path(element) : element.getAttribute("ID");
                if (!key.isEmpty() && !seen.add(key)) {
                    faults.add("twice: " + key);
                }
                kinds.put(key, isName ? element.getParentNode().getLocalName() : "");
                if (element.hasAttribute("DEST") || element.hasAttribute("ID-REF")) {
                    references.add(element);
                }
            }
        }
        Set<String> used = new HashSet<>();
        for (Element reference : references) {
            String target = reference.hasAttribute("DEST")
                    ? reference.getTextContent().strip()
                    : reference.getAttribute("ID-REF");
            used.add(target);
            if (!reference.getAttribute("DEST").equals(kinds.get(target))) {
                faults.add("dangling: " + target);
            }
        }
        kinds.forEach((path, kind) -> {
            if (kind.endsWith("-PORT") && !used.contains(path)) {
                faults.add("unused: " + path);
            }
        });
        return faults;
    }

    /** Whether the new text has all these lines, in their order. */
    static boolean hasLines(String extended, Stream<String> old) {
        Iterator<String> lines = extended.lines().iterator();
        return old.allMatch(line -> {
            boolean isFound = false;
            while (!isFound && lines.hasNext()) {
                isFound = lines.next().equals(line);
            }
            return isFound;
        });
    }
}
