package io.cypherflow.results;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jline.utils.WCWidth;

/** Makes text safe to print: data never becomes a control sequence. */
public final class Terminal {
  private Terminal() {}

  /** The text with every control character escaped, except for line feeds. */
  public static String lines(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      // The marks that override the direction of writing can make a line read as another.
      boolean turns = (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
      if ((Character.isISOControl(c) && c != '\n') || turns) {
        safe.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        safe.append(c);
      }
    }
    return safe.toString();
  }

  /** Passes text on as {@link #lines} does. */
  public static Writer guard(Writer out) {
    return new Writer() {
      @Override
      public void write(char[] text, int from, int length) throws IOException {
        out.write(lines(new String(text, from, length)));
      }

      @Override
      public void flush() throws IOException {
        out.flush();
      }

      @Override
      public void close() throws IOException {
        out.close();
      }
    };
  }

  static String oneLine(String text) {
    return lines(text).replace("\n", "\\n");
  }

  /** The number of cells that the text takes. */
  static int width(String text) {
    return text.codePoints().map(c -> c < 0x7F ? 1 : Math.max(0, WCWidth.wcwidth(c))).sum();
  }

  /** Cuts a text into lines of at most so many cells, after a blank where one is near. */
  static List<String> wrap(String text, int cells) {
    List<String> lines = new ArrayList<>();
    int start = 0;
    while (text.length() - start > cells / 2) {
      int end = start;
      int afterBlank = -1;
      for (int used = 0; end < text.length(); ) {
        int next = text.offsetByCodePoints(end, 1);
        used += width(text.substring(end, next));
        if (used > cells && end > start) {
          break;
        }
        afterBlank = text.charAt(end) == ' ' && used > cells / 2 ? next : afterBlank;
        end = next;
      }
      if (end == text.length()) {
        break;
      }
      end = afterBlank > 0 ? afterBlank : end;
      lines.add(text.substring(start, end));
      start = end;
    }
    lines.add(text.substring(start));
    return lines;
  }
}
