package org.flexslot.formats.table;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.poi.hssf.usermodel.HSSFCell;
import org.apache.poi.hssf.usermodel.HSSFRichTextString;
import org.apache.poi.hssf.usermodel.HSSFSheet;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.util.CellRangeAddress;
import org.apache.poi.ss.util.NumberToTextConverter;
import org.flexslot.formats.source.InputFile;
import org.flexslot.model.InputException;

/** Reads the worksheets of a legacy .xls file. No other class uses POI, so it is loaded only for these. */
public final class XlsSheets {
    private XlsSheets() {}

    public static List<Sheet> read(InputFile file) {
        try (POIFSFileSystem storage = new POIFSFileSystem(file.content().toFile(), true);
                HSSFWorkbook workbook = new HSSFWorkbook(storage, false)) {
            return IntStream.range(0, workbook.getNumberOfSheets())
                    .mapToObj(index -> sheet(file, workbook, index))
                    .toList();
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new InputException(
                    file
                            + ": this workbook has a password, is damaged, or is from before Excel 97. Save it as .xlsx without a password, or as CSV.",
                    e);
        }
    }

    private static Sheet sheet(InputFile file, HSSFWorkbook workbook, int index) {
        HSSFSheet sheet = workbook.getSheetAt(index);
        SheetBuilder builder = new SheetBuilder(file, sheet.getSheetName());
        sheet.forEach(row -> {
            if (row.getZeroHeight()) {
                builder.hideRow(row.getRowNum() + 1);
            }
            row.forEach(cell -> add((HSSFCell) cell, builder));
        });
        for (CellRangeAddress range : sheet.getMergedRegions()) {
            builder.merge(range.getFirstColumn(), range.getFirstRow() + 1, range.getLastRow() + 1);
        }
        return builder.build(workbook.isSheetHidden(index) || workbook.isSheetVeryHidden(index));
    }

    private static void add(HSSFCell cell, SheetBuilder builder) {
        CellType type = cell.getCellType() == CellType.FORMULA ? cell.getCachedFormulaResultType() : cell.getCellType();
        builder.set(cell.getRowIndex() + 1, cell.getColumnIndex(), text(cell, type), type == CellType.STRING);
        if (cell.getSheet().isColumnHidden(cell.getColumnIndex())) {
            builder.hideColumn(cell.getColumnIndex());
        }
        HSSFWorkbook workbook = cell.getSheet().getWorkbook();
        boolean isStruck = cell.getCellStyle().getFont(workbook).getStrikeout();
        if (cell.getCellType() == CellType.STRING) {
            HSSFRichTextString text = cell.getRichStringCellValue();
            isStruck |= IntStream.range(0, text.numFormattingRuns())
                    .anyMatch(run ->
                            workbook.getFontAt(text.getFontOfFormattingRun(run)).getStrikeout());
        }
        if (isStruck) {
            builder.strikeOut(cell.getRowIndex() + 1, cell.getColumnIndex());
        }
    }

    private static String text(Cell cell, CellType type) {
        return switch (type) {
            case STRING -> cell.getStringCellValue();
            case NUMERIC -> NumberToTextConverter.toText(cell.getNumericCellValue());
            case BOOLEAN -> Boolean.toString(cell.getBooleanCellValue());
            case ERROR -> "#ERROR";
            default -> "";
        };
    }
}
