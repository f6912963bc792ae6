package org.flexslot.formats.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.flexslot.formats.source.Location;
import org.flexslot.formats.source.Problems;
import org.flexslot.formats.source.Quantities;
import org.flexslot.model.InputException;
import org.jspecify.annotations.Nullable;

/** Reads the worksheets of an xlsx file, with merged cells repeated in each of their rows. */
public final class XlsxSheets {
    private static final long MOST_UNPACKED_BYTES = 512L << 20;
    private static final long MOST_CELLS = 64L << 20;

    private final Path file;
    private long cells;

    private XlsxSheets(Path file) {
        this.file = file;
    }

    public static List<Sheet> read(Path file) {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            XlsxSheets reader = new XlsxSheets(file);
            reader.checkSize(zip);
            return reader.sheets(zip);
        } catch (InputException e) {
            throw e;
        } catch (IOException | XMLStreamException | RuntimeException e) {
            throw new InputException(
                    file
                            + ": this is not an xlsx workbook, or it is damaged. Open it in a spreadsheet and save it as .xlsx or CSV.",
                    e);
        }
    }

    /** Goes by the stated sizes first, and then holds each entry to its statement. */
    private void checkSize(ZipFile zip) throws IOException {
        List<? extends ZipEntry> entries = Collections.list(zip.entries());
        if (entries.stream().mapToDouble(ZipEntry::getSize).sum() > MOST_UNPACKED_BYTES) {
            throw tooLarge();
        }
        for (ZipEntry entry : entries) {
            try (InputStream in = zip.getInputStream(entry)) {
                in.skipNBytes(entry.getSize());
                if (in.read() >= 0) {
                    throw tooLarge();
                }
            }
        }
    }

    private InputException tooLarge() {
        return new InputException(
                file
                        + ": the workbook unpacks to more than the limit of 512 MB, or than it claims. Save the signal sheet alone, or as CSV.");
    }

    private List<Sheet> sheets(ZipFile zip) throws IOException, XMLStreamException {
        List<Sheet> sheets = new ArrayList<>();
        Map<String, List<MergedCells.Range>> merged = MergedCells.bySheet(zip);
        try (ReadableWorkbook workbook = new ReadableWorkbook(file.toFile(), new ReadingOptions(false, true))) {
            for (var worksheet : workbook.getSheets()
                    .filter(sheet -> merged.containsKey(sheet.getName()))
                    .toList()) {
                String name = file + ", sheet " + Problems.quote(worksheet.getName());
                NavigableMap<Integer, List<String>> grid = new TreeMap<>();
                try (var rows = worksheet.openStream()) {
                    rows.forEach(row -> {
                        spend(row.getCellCount());
                        grid.put(
                                row.getRowNum(),
                                row.stream().map(XlsxSheets::text).collect(Collectors.toCollection(ArrayList::new)));
                    });
                }
                merged.getOrDefault(worksheet.getName(), List.of()).forEach(range -> fillDown(grid, range));
                sheets.add(new Sheet(
                        name,
                        grid.entrySet().stream()
                                .map(row -> new Sheet.Row(new Location(name, row.getKey(), true), row.getValue()))
                                .filter(row -> !row.isBlank())
                                .toList(),
                        Quantities.Dot.DECIMAL));
            }
        }
        return sheets;
    }

    private void fillDown(NavigableMap<Integer, List<String>> grid, MergedCells.Range range) {
        List<String> top = grid.getOrDefault(range.firstRow(), List.of());
        if (range.column() >= top.size() || range.lastRow() <= range.firstRow()) {
            return;
        }
        for (List<String> row :
                grid.subMap(range.firstRow(), false, range.lastRow(), true).values()) {
            int missing = Math.max(0, range.column() + 1 - row.size());
            spend(1 + missing);
            row.addAll(Collections.nCopies(missing, ""));
            row.set(range.column(), top.get(range.column()));
        }
    }

    private void spend(int count) {
        cells += count;
        if (cells > MOST_CELLS) {
            throw tooLarge();
        }
    }

    private static String text(@Nullable Cell cell) {
        if (cell == null) {
            return "";
        }
        // A formula counts by the value that the spreadsheet saved for it; without one it must not pass as blank.
        if (cell.getType() == CellType.FORMULA && cell.getValue() == null) {
            return "=" + cell.getFormula();
        }
        return cell.getType() == CellType.ERROR ? Objects.toString(cell.getRawValue(), "#ERROR") : cell.getText();
    }
}
