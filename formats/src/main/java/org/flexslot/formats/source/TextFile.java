package org.flexslot.formats.source;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flexslot.model.database.Names;
import org.mozilla.universalchardet.UniversalDetector;

/** A text file with its encoding worked out. Every reader of text starts here. */
public record TextFile(InputFile file, Charset charset, int markLength) {
    private static final int MOST_SAMPLE_BYTES = 16 << 20;
    private static final Charset WESTERN = Charset.forName("windows-1252");

    private static final String JAPANESE = "windows-31j";
    private static final Pattern KANA = Pattern.compile("[ぁ-ヶ]{2}");

    /** Three or more characters in a row of a one-byte or two-byte script. The second byte of a pair may be ASCII. */
    private static final Pattern FOREIGN_WORD =
            Pattern.compile("(?=(?:[\\x80-\\xFF][@-~]?){3})(?:[\\x80-\\xFF][@-~]?+)++");

    /** Windows saves these under the detector's names, with further characters. */
    private static final Map<String, String> WINDOWS_SUPERSETS = Map.of(
            "SHIFT_JIS", JAPANESE, "EUC-KR", "x-windows-949", "BIG5", "x-windows-950", "MACCYRILLIC", "windows-1251");

    private static final Pattern DECLARED = Pattern.compile("^\\s*<\\?xml[^>]*encoding=[\"']([A-Za-z][\\w.-]*)[\"']");

    /**
     * Trusts a byte-order mark, then the user, then UTF-16 and UTF-8 as the bytes show them, then an XML declaration.
     * What remains is a legacy code page, and the notice says which was assumed.
     */
    public static TextFile open(InputFile file, Optional<Charset> chosen, Consumer<String> notices) {
        byte[] head = file.head();
        for (String name : List.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE")) {
            byte[] mark = "\uFEFF".getBytes(Charset.forName(name));
            if (head.length >= mark.length && Arrays.equals(head, 0, mark.length, mark, 0, mark.length)) {
                return new TextFile(file, Charset.forName(name), mark.length);
            }
        }
        Charset charset = chosen.or(() -> wideCharset(head))
                .or(() -> decodes(file, StandardCharsets.UTF_8) ? Optional.of(StandardCharsets.UTF_8) : declared(head))
                .or(() -> isDamagedUtf8(file, notices) ? Optional.of(StandardCharsets.UTF_8) : Optional.empty())
                .orElseGet(() -> {
                    Charset legacy = codePage(file);
                    notices.accept(file + " is not UTF-8, and was read as " + legacy
                            + ". If names or units look wrong, give --encoding.");
                    return legacy;
                });
        return new TextFile(file, charset, 0);
    }

    public Path path() {
        return file.name();
    }

    public Reader reader() throws IOException {
        InputStream in = file.open();
        in.skipNBytes(markLength);
        return new InputStreamReader(in, charset);
    }

    /** The beginning of the text, to tell the format by. */
    public String start() {
        byte[] head = file.head();
        return new String(head, markLength, head.length - markLength, charset);
    }

    public String readAll() {
        try {
            file.requireWithinLimit();
            byte[] bytes = Files.readAllBytes(file.content());
            // DOS editors end a file with Ctrl-Z.
            return new String(bytes, markLength, bytes.length - markLength, charset).replace('\u001A', ' ');
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    private static Optional<Charset> wideCharset(byte[] head) {
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        int side = zeros[0] > zeros[1] ? 0 : 1;
        boolean wide = zeros[side] > head.length / 4 && zeros[1 - side] <= head.length / 16;
        return wide ? Optional.of(side == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE) : Optional.empty();
    }

    private static Optional<Charset> declared(byte[] head) {
        Matcher match = DECLARED.matcher(new String(head, StandardCharsets.ISO_8859_1));
        return match.find()
                        && Charset.isSupported(match.group(1))
                        && !Names.fold(match.group(1)).startsWith("utf")
                ? Optional.of(Charset.forName(match.group(1)))
                : Optional.empty();
    }

    private static boolean decodes(InputFile file, Charset charset) {
        try (Reader reader = new InputStreamReader(file.open(), charset.newDecoder())) {
            reader.transferTo(Writer.nullWriter());
            return true;
        } catch (CharacterCodingException e) {
            return false;
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    /** A few stray bytes, as a second editor leaves them, must not garble all other letters. */
    private static boolean isDamagedUtf8(InputFile file, Consumer<String> notices) {
        long intact = 0;
        long damaged = 0;
        long line = 1;
        long firstDamage = 0;
        try (Reader text = new BufferedReader(new TextFile(file, StandardCharsets.UTF_8, 0).reader())) {
            for (int c = text.read(); c >= 0; c = text.read()) {
                line += c == '\n' ? 1 : 0;
                if (c == 0xFFFD) {
                    firstDamage = damaged++ == 0 ? line : firstDamage;
                } else if (c > 127) {
                    intact++;
                }
            }
        } catch (IOException e) {
            throw file.unreadable(e);
        }
        if (intact > 2 * damaged) {
            notices.accept(file + " is UTF-8 but for " + damaged + " character(s), the first in line " + firstDamage
                    + ". Check the names there.");
        }
        return intact > 2 * damaged;
    }

    /**
     * Only the words with bytes beyond ASCII say anything, and a detector that sees the rest takes a short file for
     * Western. One letter here and there is Western, whatever a detector makes of so little.
     */
    private static Charset codePage(InputFile file) {
        String text;
        try (InputStream in = file.open()) {
            text = new String(in.readNBytes(MOST_SAMPLE_BYTES), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw file.unreadable(e);
        }
        long high = text.chars().filter(c -> c >= 0x80).count();
        List<String> words =
                FOREIGN_WORD.matcher(text).results().map(MatchResult::group).toList();
        String sample = String.join(" ", words);
        if (2 * sample.chars().filter(c -> c >= 0x80).count() <= high) {
            return WESTERN;
        }
        // Kana have lead bytes that everyday Chinese and Korean lack, which tells in far less text than a detector
        // needs.
        Charset japanese = Charset.forName(JAPANESE);
        if (KANA.matcher(new String(sample.getBytes(StandardCharsets.ISO_8859_1), japanese))
                        .find()
                && decodes(file, japanese)) {
            return japanese;
        }
        UniversalDetector detector = new UniversalDetector();
        detector.handleData(sample.getBytes(StandardCharsets.ISO_8859_1));
        detector.dataEnd();
        String detected = Objects.toString(detector.getDetectedCharset(), "GB18030");
        // A few Chinese words pass for Thai, while Thai of any length is not valid as Chinese.
        String first = detected.startsWith("TIS") ? "GB18030" : WINDOWS_SUPERSETS.getOrDefault(detected, detected);
        return Stream.of(first, detected, "GB18030", JAPANESE)
                .filter(Charset::isSupported)
                .map(Charset::forName)
                .filter(charset -> decodes(file, charset))
                .findFirst()
                .orElse(WESTERN);
    }
}
