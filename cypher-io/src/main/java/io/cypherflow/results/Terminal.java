package io.cypherflow.results;

import java.util.HexFormat;
import org.jline.utils.WCWidth;

/** Makes text safe to print: data never becomes a control sequence. */
public final class Terminal {
  private Terminal() {}

  /** The text with every control character escaped, except for line feeds. */
  public static String lines(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c) && c != '\n') {
        safe.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        safe.append(c);
      }
    }
    return safe.toString();
  }

  static String oneLine(String text) {
    return lines(text).replace("\n", "\\n");
  }

  /** The number of cells that the text takes. */
  static int width(String text) {
    return text.codePoints().map(c -> c < 0x7F ? 1 : Math.max(0, WCWidth.wcwidth(c))).sum();
  }
}
