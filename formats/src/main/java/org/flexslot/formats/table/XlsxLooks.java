package org.flexslot.formats.table;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dhatim.fastexcel.reader.CellAddress;
import org.flexslot.formats.source.SafeXml;

/** What the xlsx library does not report: merged ranges, hidden rows and columns, and text that is struck out. */
final class XlsxLooks {
    private static final int MOST_COLUMNS = 1 << 14;

    private final ZipFile zip;
    private final Map<String, String> partBySheet = new HashMap<>();
    private final BitSet struckStyles = new BitSet();
    private final BitSet struckStrings = new BitSet();

    private interface Visitor {
        void onElement(String name, XMLStreamReader xml) throws XMLStreamException;
    }

    XlsxLooks(ZipFile zip) throws IOException, XMLStreamException {
        this.zip = zip;
        Map<String, String> targets = new HashMap<>();
        visit(
                "xl/_rels/workbook.xml.rels",
                (name, xml) -> targets.put(SafeXml.attribute(xml, "Id"), SafeXml.attribute(xml, "Target")));
        visit("xl/workbook.xml", (name, xml) -> {
            String target = name.equals("sheet") ? targets.get(SafeXml.attribute(xml, "id")) : null;
            if (target != null && !target.contains("chartsheets/")) {
                partBySheet.put(
                        SafeXml.attribute(xml, "name"), target.startsWith("/") ? target.substring(1) : "xl/" + target);
            }
        });
        findStruckStyles();
        int[] string = {-1};
        visit("xl/sharedStrings.xml", (name, xml) -> {
            string[0] += name.equals("si") ? 1 : 0;
            if (name.equals("strike") && isOn(xml, "val", true)) {
                struckStrings.set(string[0]);
            }
        });
    }

    /** Charts have sheets of their own. */
    boolean isWorksheet(String name) {
        return partBySheet.containsKey(name);
    }

    /** Adds to a sheet that has its cells. */
    void apply(String sheet, SheetBuilder builder) throws IOException, XMLStreamException {
        String[] cell = {"", ""};
        visit(requireNonNull(partBySheet.get(sheet)), (name, xml) -> {
            boolean isStruck = false;
            switch (name) {
                case "col" -> {
                    if (isOn(xml, "hidden", false)) {
                        IntStream.range(number(xml, "min") - 1, Math.min(MOST_COLUMNS, number(xml, "max")))
                                .forEach(builder::hideColumn);
                    }
                }
                case "row" -> {
                    if (isOn(xml, "hidden", false)) {
                        builder.hideRow(number(xml, "r"));
                    }
                }
                case "c" -> {
                    cell[0] = SafeXml.attribute(xml, "r");
                    cell[1] = SafeXml.attribute(xml, "t");
                    isStruck = !struckStyles.isEmpty() && struckStyles.get(number(xml, "s"));
                }
                case "v" ->
                    isStruck = !struckStrings.isEmpty()
                            && cell[1].equals("s")
                            && struckStrings.get(
                                    Integer.parseInt(xml.getElementText().strip()));
                case "strike" -> isStruck = isOn(xml, "val", true);
                case "mergeCell" -> {
                    String[] corners = SafeXml.attribute(xml, "ref").split(":", 2);
                    CellAddress first = new CellAddress(corners[0]);
                    builder.merge(
                            first.getColumn(),
                            first.getRow() + 1,
                            new CellAddress(corners[corners.length - 1]).getRow() + 1);
                }
                default -> {}
            }
            if (isStruck && !cell[0].isEmpty()) {
                CellAddress address = new CellAddress(cell[0]);
                builder.strikeOut(address.getRow() + 1, address.getColumn());
            }
        });
    }

    private void findStruckStyles() throws IOException, XMLStreamException {
        BitSet struckFonts = new BitSet();
        String[] section = {""};
        int[] index = {-1};
        visit("xl/styles.xml", (name, xml) -> {
            if (Set.of("fonts", "fills", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")
                    .contains(name)) {
                section[0] = name;
                index[0] = -1;
            }
            index[0] += name.equals("font") || name.equals("xf") ? 1 : 0;
            if (section[0].equals("fonts") && name.equals("strike") && isOn(xml, "val", true)) {
                struckFonts.set(index[0]);
            } else if (section[0].equals("cellXfs") && name.equals("xf") && struckFonts.get(number(xml, "fontId"))) {
                struckStyles.set(index[0]);
            }
        });
    }

    private static boolean isOn(XMLStreamReader xml, String attribute, boolean absent) {
        String value = SafeXml.attribute(xml, attribute);
        return value.isEmpty() ? absent : value.equals("1") || value.equals("true");
    }

    private static int number(XMLStreamReader xml, String attribute) {
        String value = SafeXml.attribute(xml, attribute);
        return value.isEmpty() ? 0 : Integer.parseInt(value);
    }

    private void visit(String part, Visitor visitor) throws IOException, XMLStreamException {
        ZipEntry entry = zip.getEntry(part);
        if (entry == null) {
            return;
        }
        try (InputStream in = zip.getInputStream(entry)) {
            XMLStreamReader xml = SafeXml.factory().createXMLStreamReader(in);
            while (xml.hasNext()) {
                if (xml.next() == XMLStreamConstants.START_ELEMENT) {
                    visitor.onElement(xml.getLocalName(), xml);
                }
            }
        }
    }
}
