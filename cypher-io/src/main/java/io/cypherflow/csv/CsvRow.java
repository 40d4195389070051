package io.cypherflow.csv;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvReader;
import io.cypherflow.files.TextFiles;
import io.cypherflow.values.Limits;
import java.io.Reader;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * One record of a file. A field without quotes has lost the blanks around it.
 *
 * @param line where it starts, from 1
 * @param quoted which fields had quotes
 */
record CsvRow(long line, List<String> fields, BitSet quoted) {
  static final int MAX_FIELDS = Limits.COLUMNS;

  /** The records of a text whose first line has this number. */
  static CsvReader<CsvRow> reader(Reader text, char delimiter, long firstLine) {
    return CsvReader.builder()
        .fieldSeparator(delimiter)
        .trimWhitespacesAroundQuotes(true)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .build(new Builder(firstLine, true), text);
  }

  /**
   * The same as {@code LOAD CSV} wants them: blanks and empty lines stay, and nothing may follow a
   * closing quote.
   */
  static CsvReader<CsvRow> verbatim(Reader text, char delimiter) {
    return CsvReader.builder()
        .fieldSeparator(delimiter)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .skipEmptyLines(false)
        .build(new Builder(1, false), text);
  }

  /** Whether it has bytes that are not in its file's encoding. */
  boolean isGarbled() {
    for (int i = 0; i < fields.size(); i++) {
      if (TextFiles.firstFault(fields.get(i)) >= 0) {
        return true;
      }
    }
    return false;
  }

  /** Spreadsheets leave rows of bare delimiters, and text copied from a page has its code fence. */
  boolean isBlank() {
    for (int i = 0; i < fields.size(); i++) {
      if (!fields.get(i).isEmpty() && !(fields.size() == 1 && fields.get(i).startsWith("```"))) {
        return false;
      }
    }
    return true;
  }

  private static final class Builder extends AbstractBaseCsvCallbackHandler<CsvRow> {
    private final long firstLine;
    private List<String> fields = new ArrayList<>();
    private BitSet quoted = new BitSet();
    private long characters;

    private final boolean strips;

    Builder(long firstLine, boolean strips) {
      this.strips = strips;
      this.firstLine = firstLine;
    }

    @Override
    protected void handleBegin(long line) {
      characters = 0;
      fields = new ArrayList<>(fields.size());
      quoted = new BitSet();
    }

    @Override
    protected void handleField(int index, char[] buffer, int offset, int length, boolean inQuotes) {
      characters += length;
      if (index == MAX_FIELDS) {
        throw new IllegalArgumentException(
            "a record has more than " + Limits.text(MAX_FIELDS) + " fields");
      } else if (characters > Limits.STRING) {
        throw new IllegalArgumentException(
            "a record has more than " + Limits.text(Limits.STRING) + " characters");
      }
      String field = new String(buffer, offset, length);
      fields.add(inQuotes || !strips ? field : field.strip());
      quoted.set(index, inQuotes);
    }

    @Override
    protected CsvRow buildRecord() {
      return new CsvRow(firstLine + getStartingLineNumber() - 1, fields, quoted);
    }
  }
}
