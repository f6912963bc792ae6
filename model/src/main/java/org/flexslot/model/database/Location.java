package org.flexslot.model.database;

/** A line of a text file, or a row of a sheet. */
public record Location(String file, int line, boolean isSheet) {
    public static Location line(Object file, int line) {
        return new Location(file.toString(), line, false);
    }

    /** The cell in this column, counted from 0. */
    public String cell(int column) {
        return isSheet ? file + ", cell " + letters(column) + line : this + ", column " + (column + 1);
    }

    private static String letters(int column) {
        return (column >= 26 ? letters(column / 26 - 1) : "") + (char) ('A' + column % 26);
    }

    @Override
    public String toString() {
        return file + (isSheet ? ", row " : ", line ") + line;
    }
}
