package org.flexslot.formats.table;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.flexslot.formats.source.InputFile;
import org.flexslot.formats.source.Quantities;
import org.flexslot.model.InputException;

/** Reads the worksheets of an xlsx file. */
public final class XlsxSheets {
    private static final long MOST_UNPACKED_BYTES = 512L << 20;

    /** How a workbook stores a character that XML cannot hold, such as a carriage return. */
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    private XlsxSheets() {}

    public static List<Sheet> read(InputFile file) {
        try (ZipFile zip = new ZipFile(file.content().toFile())) {
            checkSize(file, zip);
            if (zip.getEntry("xl/workbook.xml") == null) {
                throw new IOException("no workbook");
            }
            return sheets(file, new XlsxLooks(zip));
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
    private static void checkSize(InputFile file, ZipFile zip) throws IOException {
        List<? extends ZipEntry> entries = Collections.list(zip.entries());
        if (entries.stream().mapToDouble(ZipEntry::getSize).sum() > MOST_UNPACKED_BYTES) {
            throw SheetBuilder.tooLarge(file);
        }
        for (ZipEntry entry : entries) {
            try (InputStream in = zip.getInputStream(entry)) {
                in.skipNBytes(entry.getSize());
                if (in.read() >= 0) {
                    throw SheetBuilder.tooLarge(file);
                }
            }
        }
    }

    private static List<Sheet> sheets(InputFile file, XlsxLooks looks) throws IOException, XMLStreamException {
        List<Sheet> sheets = new ArrayList<>();
        try (ReadableWorkbook workbook =
                new ReadableWorkbook(file.content().toFile(), new ReadingOptions(false, true))) {
            for (var worksheet : workbook.getSheets()
                    .filter(sheet -> looks.isWorksheet(sheet.getName()))
                    .toList()) {
                SheetBuilder builder = new SheetBuilder(file, worksheet.getName());
                try (var rows = worksheet.openStream()) {
                    rows.forEach(row -> row.stream()
                            .filter(Objects::nonNull)
                            .forEach(cell -> builder.set(
                                    row.getRowNum(),
                                    cell.getColumnIndex(),
                                    text(cell),
                                    cell.getValue() instanceof String)));
                }
                looks.apply(worksheet.getName(), builder);
                sheets.add(builder.build(worksheet.getVisibility() == SheetVisibility.HIDDEN
                        || worksheet.getVisibility() == SheetVisibility.VERY_HIDDEN));
            }
        }
        return sheets;
    }

    private static String text(Cell cell) {
        // A formula counts by the value that the spreadsheet saved for it; without one it must not pass as blank.
        if (cell.getType() == CellType.FORMULA && cell.getValue() == null) {
            return "=" + cell.getFormula();
        } else if (cell.getValue() instanceof BigDecimal number && number.scale() > 0) {
            // A spreadsheet shows 15 digits, and stores 0.1 with 17.
            return Quantities.text(number.round(new MathContext(15)).stripTrailingZeros());
        }
        String text =
                cell.getType() == CellType.ERROR ? Objects.toString(cell.getRawValue(), "#ERROR") : cell.getText();
        return !text.contains("_x")
                ? text
                : ESCAPE.matcher(text)
                        .replaceAll(escape ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16))));
    }
}
