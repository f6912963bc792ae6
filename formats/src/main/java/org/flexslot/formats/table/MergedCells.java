package org.flexslot.formats.table;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dhatim.fastexcel.reader.CellAddress;
import org.flexslot.formats.source.SafeXml;

/** Finds the merged ranges of a workbook, which the xlsx library does not report. */
final class MergedCells {
    /** The first column of a merged range. Rows count from 1, columns from 0. */
    record Range(int column, int firstRow, int lastRow) {}

    private MergedCells() {}

    /** By sheet name, for every worksheet. */
    static Map<String, List<Range>> bySheet(ZipFile zip) throws IOException, XMLStreamException {
        Map<String, String> targets = new HashMap<>();
        visit(
                zip,
                "xl/_rels/workbook.xml.rels",
                "Relationship",
                xml -> targets.put(SafeXml.attribute(xml, "Id"), SafeXml.attribute(xml, "Target")));
        Map<String, String> parts = new HashMap<>();
        visit(
                zip,
                "xl/workbook.xml",
                "sheet",
                xml -> parts.put(
                        SafeXml.attribute(xml, "name"), targets.getOrDefault(SafeXml.attribute(xml, "id"), "")));
        Map<String, List<Range>> ranges = new HashMap<>();
        for (Map.Entry<String, String> sheet : parts.entrySet()) {
            String part = sheet.getValue();
            if (!part.contains("chartsheets/")) {
                List<Range> found = new ArrayList<>();
                visit(
                        zip,
                        part.startsWith("/") ? part.substring(1) : "xl/" + part,
                        "mergeCell",
                        xml -> found.add(range(SafeXml.attribute(xml, "ref"))));
                ranges.put(sheet.getKey(), found);
            }
        }
        return ranges;
    }

    private static Range range(String reference) {
        String[] corners = reference.split(":", 2);
        CellAddress first = new CellAddress(corners[0]);
        return new Range(
                first.getColumn(), first.getRow() + 1, new CellAddress(corners[corners.length - 1]).getRow() + 1);
    }

    private static void visit(ZipFile zip, String part, String element, Consumer<XMLStreamReader> visitor)
            throws IOException, XMLStreamException {
        ZipEntry entry = zip.getEntry(part);
        if (entry == null) {
            throw new IOException("no " + part);
        }
        try (InputStream in = zip.getInputStream(entry)) {
            XMLStreamReader xml = SafeXml.factory().createXMLStreamReader(in);
            while (xml.hasNext()) {
                if (xml.next() == XMLStreamConstants.START_ELEMENT
                        && xml.getLocalName().equals(element)) {
                    visitor.accept(xml);
                }
            }
        }
    }
}
