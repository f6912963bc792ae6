package org.flexslot.formats.dbc;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flexslot.formats.source.TextFile;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Location;

/** Splits a DBC file into statements. Tools differ in how they end one, so a keyword at the start of a line does too. */
final class DbcStatements {
    record Statement(String keyword, String body, int line) {}

    private static final String KEYWORD = "(?:VERSION|NS_|NS_DESC_|BS_|BU_|BO_|SG_|EV_|CM_|BA_|VAL_|CAT_|FILTER|SGTYPE_"
            + "|BO_TX_BU_|BA_(?:DEF|REL|SGTYPE)_\\w*|(?:VAL_TABLE|SIG_GROUP|SIG_VALTYPE|SIG_TYPE_REF|SIGTYPE_VALTYPE|SG_MUL_VAL|SGTYPE_VAL)_"
            + "|(?:ENVVAR_DATA|EV_DATA|CAT_DEF|BU_[A-Z]{2}_REL)_)(?!\\w)";
    private static final Pattern START = Pattern.compile("[\\s\\h]*+(" + KEYWORD + ")");
    private static final Pattern NEXT_LINE_START = Pattern.compile("\\n\\h*+(?:" + KEYWORD + "|//)");
    private static final Pattern SEMICOLON = Pattern.compile("\\s*+;");
    private static final Pattern LOOSE_END = Pattern.compile("\"\\s*+;(?=\\s*+(?:" + KEYWORD + "|//|\\z))");
    private static final Set<String> SINGLE_LINE = Set.of("VERSION", "BS_", "BO_", "SG_");

    private final String text;
    private final Path file;
    private final Errors errors;
    private int position;
    private int line = 1;

    private DbcStatements(TextFile file, Errors errors) {
        this.text = file.readAll().replace("\r\n", "\n").replace('\r', '\n');
        this.file = file.path();
        this.errors = errors;
    }

    /** Lines that belong to no statement come back with an empty keyword. */
    static List<Statement> of(TextFile file, Errors errors) {
        return new DbcStatements(file, errors).split();
    }

    private List<Statement> split() {
        List<Statement> statements = new ArrayList<>();
        Matcher start = START.matcher(text);
        while (position < text.length()) {
            char next = text.charAt(position);
            if (next <= ' ' || next == ';' || Character.isSpaceChar(next)) {
                advanceTo(position + 1);
                continue;
            }
            boolean known = start.region(position, text.length()).lookingAt();
            String keyword = known ? start.group(1) : "";
            int from = known ? start.end() : position;
            int end = !known || SINGLE_LINE.contains(keyword)
                    ? endOfLine(from)
                    : endOfStatement(from, keyword.equals("CM_"));
            String body = text.substring(from, end).strip();
            // The NS_ section lists keywords without a body.
            if (!body.isEmpty() && !body.startsWith("//")) {
                statements.add(new Statement(keyword, body, line));
            }
            advanceTo(end);
        }
        return statements;
    }

    private int endOfLine(int from) {
        int end = text.indexOf('\n', from);
        return end < 0 ? text.length() : end;
    }

    private int endOfStatement(int from, boolean isComment) {
        Matcher nextStart = NEXT_LINE_START.matcher(text);
        int at = from;
        while (at < text.length()) {
            char c = text.charAt(at);
            if (c == ';' || (c == '\n' && nextStart.region(at, text.length()).lookingAt())) {
                return at;
            }
            if (c == '"' && isComment) {
                return endOfComment(at);
            }
            at = c == '"' ? endOfString(at, false) : at + 1;
        }
        return text.length();
    }

    /** Past the closing quote. Outside comments, a string that is left open ends with its statement. */
    private int endOfString(int opening, boolean isComment) {
        Matcher nextStart = NEXT_LINE_START.matcher(text);
        int at = opening + 1;
        while (at < text.length() && text.charAt(at) != '"') {
            if (!isComment
                    && text.charAt(at) == '\n'
                    && nextStart.region(at, text.length()).lookingAt()) {
                return at;
            }
            at += text.startsWith("\\\"", at) || text.startsWith("\\\\", at) ? 2 : 1;
        }
        return Math.min(text.length(), at + 1);
    }

    /** Some tools write quotes in comments unescaped, or end one with a backslash; then the next statement shows the end. */
    private int endOfComment(int opening) {
        int strict = endOfString(opening, true);
        boolean closed = strict > opening + 1 && text.charAt(strict - 1) == '"';
        if (closed
                && (strict == text.length()
                        || SEMICOLON.matcher(text).region(strict, text.length()).lookingAt()
                        || START.matcher(text).region(strict, text.length()).lookingAt())) {
            return strict;
        }
        Matcher loose = LOOSE_END.matcher(text);
        if (loose.find(opening + 1)) {
            return loose.end();
        }
        throw errors.fatal(
                Location.line(file, line),
                "this comment never ends",
                "Close it with \"; and check that the file is complete");
    }

    private void advanceTo(int end) {
        for (; position < end; position++) {
            line += text.charAt(position) == '\n' ? 1 : 0;
        }
    }
}
