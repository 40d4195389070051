package io.cypherflow.csv;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvReader;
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
        .build(new Builder(firstLine), text);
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

    Builder(long firstLine) {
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
      fields.add(inQuotes ? field : field.strip());
      quoted.set(index, inQuotes);
    }

    @Override
    protected CsvRow buildRecord() {
      return new CsvRow(firstLine + getStartingLineNumber() - 1, fields, quoted);
    }
  }
}
