package org.flexslot.formats.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFileTest {
    @ParameterizedTest
    @CsvSource({
        "windows-31j, 日本語表示",
        "windows-31j, 弗娘表シゥアゴ",
        "windows-31j, エンジン回転数 車速センサー ドアの状態",
        "x-windows-949, 엔진 회전수 차량 속도 문 상태",
        "GBK, 发动机转速 车速信号 车门状态",
        "GBK, 车速",
        "GBK, 发动机转速",
        "GBK, 温度 转速",
        "windows-1251, Скорость двигателя температура масла",
        "windows-1252, Türsteuergerät Größe °C",
        "windows-1252, Maßstäbe übermäßig",
        "windows-1252, déréglé vitesse générale",
        "windows-1252, µ"
    })
    void findsTheCodePageAndSaysSo(String charset, String words, @TempDir Path folder) throws IOException {
        String text = "signal,sender,bits,period_ms,comment\na,ESP,8,10," + words + "\nb,Engine,8,10,\n";
        Path file = Files.writeString(folder.resolve("a.csv"), text, Charset.forName(charset));
        List<String> notices = new ArrayList<>();
        assertThat(TextFile.open(InputFile.of(file), Optional.empty(), notices::add)
                        .readAll())
                .isEqualTo(text);
        assertThat(notices).singleElement().asString().contains("--encoding");
    }
}
