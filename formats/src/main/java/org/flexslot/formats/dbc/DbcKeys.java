package org.flexslot.formats.dbc;

/** Names the thing that a DBC statement is about. */
final class DbcKeys {
    /** Tools differ in whether they set this flag of an extended identifier wherever they name the message. */
    private static final long EXTENDED = 0x8000_0000L;

    private static final long HIGHEST_STANDARD = 0x7FF;

    private DbcKeys() {}

    static String node(String name) {
        return "node " + name;
    }

    /** A low identifier needs its flag, which tells it from the standard one of that number. */
    static String message(String digits) {
        long id = Long.parseLong(digits);
        return Long.toString((id & ~EXTENDED) > HIGHEST_STANDARD ? id | EXTENDED : id);
    }

    static String signal(String messageDigits, String name) {
        return message(messageDigits) + " " + name;
    }
}
