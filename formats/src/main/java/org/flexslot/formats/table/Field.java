package org.flexslot.formats.table;

import java.util.regex.Pattern;
import org.flexslot.model.database.Names;

/**
 * What a column can hold, and the headers that say so, as patterns over their letters in lower case and without
 * accents. A sure header wins over a likely one.
 */
enum Field {
    SIGNAL("sig(nal)?(s|e|name|bezeichnung|kurzname)?|信号(名称?|英文名称?)?", "(short)?name|名称"),
    SENDER(
            "senders?|transmitters?|publisher|producer|(tx|transmit(ter|ting)?|send(e|er|ing)?|source|src)" + Field.NODE
                    + "|发送(节点|方|者|单元|ecu)?",
            "tx|source|ecu|node|from|quelle|steuergerat"),
    BITS(
            "bits|(bit|sig(nal)?)" + Field.LENGTH + "(in)?|" + Field.LENGTH
                    + "in|bit(count|anzahl)|sig(nal)?bits|(number|no|num)of|anzahlbits|信号长度|位数|位长度?",
            Field.LENGTH + "|长度"),
    PERIOD(
            "period|periode|(gen)?" + Field.MESSAGE_OF + "?" + Field.CYCLE_TIME + "|" + Field.MESSAGE_OF
                    + "(period|cycle)|(报文)?(发送)?周期(时间)?",
            "cycle|interval|periodicity|zyklus|(update|refresh|tx)?rate|frequency|frequenz|takt"),
    /** Beside a message's period, a signal's own. */
    SIGNAL_PERIOD("(gen)?sig(nal)?(" + Field.CYCLE_TIME + "|period|cycle)|信号周期(时间)?", ""),
    RECEIVERS(
            "receivers?|subscribers?|consumers?|empfa(e)?nger|(rx|receiv(e|er|ing)|empfangs|empfanger|target|destination)"
                    + Field.NODE + "|接收(节点|方|者|单元|ecu)?",
            "rx|destinations?|to|targets?|ziel"),
    RELEASE("release(date|time)?|freigabezeit|释放时间", ""),
    DEADLINE("deadline|frist|截止(时间|期限)", ""),
    FAULT_TOLERANT("faulttoleran(t|ce)|fehlertolerant|容错", "ft|redundant|redundancy|redundanz|冗余"),
    VARIANTS("(vehicle|fahrzeug)?variant(s|e|en)?|车型|变体", ""),
    MESSAGE(
            "(message|botschafts?|nachrichten|nachricht)(name)?|(msg|frame)name|报文(名称?)?|消息(名称?)?|帧名称?",
            "msg|frame|i?pdu(name)?|帧"),
    MESSAGE_BYTES(Field.MESSAGE_OF + "(" + Field.LENGTH + "|bytes|dlc)|dlc|报文长度|帧长度", ""),
    MESSAGE_ID("(" + Field.MESSAGE_OF + "|can)(id|identifier)|报文(id|标识符)", "identifier"),
    START_BIT("(signal)?start(bit|position|pos)|bit(position|pos|offset)|起始位", ""),
    /** The ends of a signal, which some matrices give beside its start bit or in its place. */
    MSB_BIT("(sig(nal)?)?(start(bit)?)?msb(start)?(bit|pos|position)?", ""),
    LSB_BIT("(sig(nal)?)?(start(bit)?)?lsb(start)?(bit|pos|position)?", ""),
    MULTIPLEX("multiplex", ""),
    SIGNAL_GROUP("sig(nal)?(group|gruppe)|信号组", ""),
    SEND_TYPE("(gen)?" + Field.MESSAGE_OF + "?(" + Field.SENDING + ")|(报文)?发送(类型|方式)", ""),
    SIGNAL_SEND_TYPE("(gen)?sig(nal)?(" + Field.SENDING + ")|信号发送(类型|方式)", ""),
    LEAST_GAP(
            "leastgap|(gen)?(msg|message)?delaytime|minimumdelay(time)?|debounce(time)?|inhibit(time|zeit)|报文延时时间", ""),
    FACTOR("(signal)?factor|faktor|系数|精度|比例因子", "resolution|scale|scaling|skalierung|auflosung|分辨率"),
    OFFSET("(signal|value)offset|偏移量?", "offset"),
    UNIT("(signal)?unit|einheit|单位", "units"),
    BYTE_ORDER("byteorder|endianness|bytereihenfolge|字节(顺)?序|排列格式", ""),
    VALUE_TYPE("valuetype|数据类型", "dat[ae]type|datentyp|sign|vorzeichen"),
    MINIMUM("minimum|(signal)?min(imum)?(value)?phys(ical)?|phys(ical)?min|物理最小值", "min|minvalue|最小值"),
    MAXIMUM("maximum|(signal)?max(imum)?(value)?phys(ical)?|phys(ical)?max|物理最大值", "max|maxvalue|最大值"),
    START_VALUE("startvalue|startwert", "init(ial)?value|initwert|初始值"),
    VALUES("values|valuetable|wertetabelle|(signal)?valuedescription|信号值描述", ""),
    COMMENT("(signal)?comment|kommentar|信号描述", "(signal)?description|beschreibung|remarks?|bemerkung|备注|描述");

    static final int SURE = 2;

    private static final String NODE = "(ecu|node|module|controller|steuergerat|knoten)(s|e|name)?";
    private static final String LENGTH = "(length|size|len|width|lange|laenge)";
    private static final String MESSAGE_OF = "(message|msg|frame|pdu|botschafts?)";
    private static final String CYCLE_TIME =
            "((cycle|cyclic|period|periodic|repetition)time(in|normal)?|periodin|(zyklus|wiederhol)zeit(in|normal)?|periodendauer|sendezyklus)";
    private static final String SENDING = "(send|tx|transmit|transmission|launch)(type|mode|method)|sende(art|typ)";

    private final Pattern sure;
    private final Pattern likely;

    Field(String sure, String likely) {
        this.sure = Pattern.compile(sure);
        this.likely = Pattern.compile(likely);
    }

    /** {@link #SURE}, 1 for likely, or 0. */
    int confidence(String letters) {
        return letters.isEmpty()
                ? 0
                : sure.matcher(letters).matches()
                        ? SURE
                        : likely.matcher(letters).matches() ? 1 : 0;
    }

    /** Whether a wrong column here would change the schedule, so that a doubt is an error and not a notice. */
    boolean shapesSchedule() {
        return compareTo(MESSAGE) <= 0 || this == SEND_TYPE || this == SIGNAL_SEND_TYPE;
    }

    boolean isTime() {
        return this == PERIOD || this == SIGNAL_PERIOD || this == RELEASE || this == DEADLINE || this == LEAST_GAP;
    }

    @Override
    public String toString() {
        return Names.fold(name());
    }
}
