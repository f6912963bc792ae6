package org.flexslot.formats.patch;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.flexslot.formats.source.InputFile;
import org.flexslot.formats.source.TextFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DocumentTest {
    private static final SchemaOrder ORDER = new SchemaOrder("", "r: a b d;");

    @TempDir
    Path folder;

    private byte[] edit(byte[] bytes, Consumer<Tag> edit) throws IOException {
        TextFile file = TextFile.open(
                InputFile.of(Files.write(folder.resolve("in.xml"), bytes)), Optional.empty(), notice -> {});
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Reader text = file.reader()) {
            Document document = new Document(text, ORDER);
            edit.accept(document.root());
            Splice.copy(file, document.splices(file.charset()), out);
        }
        return out.toByteArray();
    }

    /** Takes ¶ for a line break. */
    private String edit(String xml, Consumer<Tag> edit) throws IOException {
        return new String(edit(xml.replace('¶', '\n').getBytes(StandardCharsets.UTF_8), edit), StandardCharsets.UTF_8)
                .replace('\n', '¶');
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "<r><a/><d/></r>|<r><a/><b>1</b><d/></r>",
                "<r><d/></r>|<r><b>1</b><d/></r>",
                "<r/>|<r><b>1</b></r>",
                "<r ></r >|<r ><b>1</b></r >",
                "<r><a/><aa/><c/></r>|<r><a/><aa/><b>1</b><c/></r>",
                "<r><b/><z/></r>|<r><b/><b>1</b><z/></r>",
                "¶<r>¶  <a/> <!-- a's -->¶  <d/>¶</r>|¶<r>¶  <a/> <!-- a's -->¶  <b>1</b>¶  <d/>¶</r>",
                "<r>¶  <a/></r>|<r>¶  <a/>¶  <b>1</b></r>",
                "<p:r xmlns:p='u'><p:a x='>'/></p:r>|<p:r xmlns:p='u'><p:a x='>'/><p:b>1</p:b></p:r>"
            })
    void aNewElementGoesWhereTheSchemaAndTheLayoutWantIt(String before, String after) throws IOException {
        assertThat(edit(before, root -> root.add("b").setText(1))).isEqualTo(after);
    }

    @Test
    void nestedElementsTakeTheFilesIndentation() throws IOException {
        assertThat(edit("<r>¶\t<a />¶\t<d>¶\t</d>¶</r>", root -> {
                    root.ensure("a", "x", "y");
                    root.ensure("d", "z");
                }))
                .isEqualTo("<r>¶\t<a>¶\t\t<x>¶\t\t\t<y />¶\t\t</x>¶\t</a>¶\t<d>¶\t\t<z />¶\t</d>¶</r>");
    }

    @Test
    void anElementTakesItsLinesAlongAndLeavesComments() throws IOException {
        assertThat(edit("<r>¶ <a>¶  <x/>¶ </a>¶ <b/><!-- b -->¶ <d> 1 </d>¶</r>", root -> {
                    root.ensure("a", "y");
                    root.ensure("a").remove();
                    root.ensure("b").remove();
                    root.ensure("d").setText("<2>");
                }))
                .isEqualTo("<r>¶ <!-- b -->¶ <d> &lt;2&gt; </d>¶</r>");
    }

    @Test
    void aNamespaceThatTheFileLacksIsDeclaredOnTheNewElement() throws IOException {
        assertThat(edit(
                        "<r xmlns:p=\"taken\"/>",
                        root -> root.add(new Name("mine", "p", "x")).add("y")))
                .isEqualTo("<r xmlns:p=\"taken\"><pn:x xmlns:pn=\"mine\"><pn:y/></pn:x></r>");
    }

    @Test
    void textAndAttributesAreReadWithTheirEntities() throws IOException {
        edit("<r><a k = 'x&amp;y'> A&#66;<![CDATA[<]]><!-- no --> </a></r>", root -> {
            assertThat(root.text("a")).isEqualTo("AB<");
            assertThat(root.ensure("a").attribute("k")).isEqualTo("x&y");
        });
    }

    @Test
    void aFileThatIsNotUnicodeGetsReferences() throws IOException {
        assertThat(edit("<?xml version='1.0' encoding='ISO-8859-1'?><r/>", root -> root.setText("ü")))
                .endsWith("<r>&#252;</r>");
    }

    /** The filling crosses every buffer's end with characters of each length, and one byte that is no UTF-8. */
    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void allOtherBytesStay(String encoding) throws IOException {
        Charset charset = Charset.forName(encoding);
        String head = "\uFEFF<r><a>" + "xü€\uD83D\uDE97\r\n".repeat(40_000) + "</a>";
        Function<String, byte[]> save = text -> {
            byte[] bytes = text.getBytes(charset);
            bytes[9] = encoding.equals("UTF-8") ? (byte) 0xFF : bytes[9];
            return bytes;
        };

        assertThat(edit(save.apply(head + "</r>"), root -> root.add("b").setText("é")))
                .isEqualTo(save.apply(head + "<b>é</b></r>"));
    }
}
