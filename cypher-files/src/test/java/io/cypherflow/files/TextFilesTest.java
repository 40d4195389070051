package io.cypherflow.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilesTest {
  private static final String TEXT = "Łódź 😀 \uDBFF\uDFFF";

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aByteOrderMarkDecidesAndIsNoPartOfTheText(String encoding) throws IOException {
    byte[] bytes = ("\uFEFF" + TEXT).getBytes(encoding);
    StringWriter streamed = new StringWriter();
    TextFiles.reader(new ByteArrayInputStream(bytes)).transferTo(streamed);

    assertThat(streamed).hasToString(TEXT);
    assertThat(TextFiles.decode(bytes, StandardCharsets.ISO_8859_1)).isEqualTo(TEXT);
  }

  @Test
  void bytesOfAnotherEncodingAreFoundAndNotGuessed() {
    Charset polish = Charset.forName("windows-1250");
    byte[] bytes = "to Łódź".getBytes(polish);

    assertThat(TextFiles.firstFault(TextFiles.decode(bytes, null))).isEqualTo(3);
    assertThat(TextFiles.decode(bytes, polish)).isEqualTo("to Łódź");
  }

  @Test
  void noCharacterOfUnicodeCountsAsAFault() {
    assertThat(TextFiles.firstFault(TEXT + "\uFFFD")).isNegative();
  }
}
