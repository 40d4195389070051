package io.cypherflow.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherBytes;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Literals;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;

/**
 * Encodes a column of integers, floats or strings as Parquet's plain pages, straight from vectors.
 * The library's own writer takes a value at a time through several layers, at three times the cost.
 */
final class PlainPages {
  private static final int PAGE_BYTES = 1 << 20;
  private static final int PAGE_ROWS = 100_000;

  private final PrimitiveType type;
  private final PageWriter pages;
  private final ByteSink values = new ByteSink();

  /** A bit for each row that has a value. */
  private final BitSet present = new BitSet();

  private Statistics<?> range;
  private int rows;

  /** In a page of strings, where the least and the greatest start, and their lengths. */
  private final int[] extremes = new int[4];

  PlainPages(PrimitiveType type, PageWriter pages) {
    this.type = type;
    this.pages = pages;
    range = Statistics.createStats(type);
  }

  static boolean encodes(Type type) {
    return type.isPrimitive()
        && type.asPrimitiveType().getPrimitiveTypeName() != PrimitiveTypeName.BOOLEAN
        && (type.getLogicalTypeAnnotation() == null
            || type.getLogicalTypeAnnotation().equals(LogicalTypeAnnotation.stringType()));
  }

  void add(CellRows cells, int column) throws IOException {
    ColumnVector vector = cells.columns[column];
    for (int row = 0; row < cells.size(); row++, rows++) {
      if (vector.tag(row) == ColumnVector.NULL) {
        range.incrementNumNulls();
        continue;
      }
      present.set(rows);
      if (type.getPrimitiveTypeName() == PrimitiveTypeName.INT64) {
        values.writeLong(Long.reverseBytes(vector.word(row)));
        range.updateStats(vector.word(row));
      } else if (type.getPrimitiveTypeName() == PrimitiveTypeName.DOUBLE) {
        values.writeLong(Long.reverseBytes(Double.doubleToLongBits(vector.number(row))));
        range.updateStats(vector.number(row));
      } else if (vector.tag(row) == ColumnVector.STRING) {
        addText(vector.heap(), vector.start(row), vector.length(row));
      } else {
        Object value = requireNonNull(cells.get(column, row));
        byte[] text =
            value instanceof CypherBytes bytes && type.getLogicalTypeAnnotation() == null
                ? bytes.toArray()
                : Literals.text(value).getBytes(UTF_8);
        addText(text, 0, text.length);
      }
    }
    if (values.size() >= PAGE_BYTES || rows >= PAGE_ROWS) {
      flush();
    }
  }

  private void addText(byte[] bytes, int from, int length) {
    boolean first = values.size() == 0;
    int start = values.writeInt(Integer.reverseBytes(length)).size();
    byte[] all = values.write(bytes, from, length).array();
    for (int i = 0; i < extremes.length; i += 2) {
      int order =
          Arrays.compareUnsigned(
              all, start, start + length, all, extremes[i], extremes[i] + extremes[i + 1]);
      if (first || (i == 0 ? order < 0 : order > 0)) {
        extremes[i] = start;
        extremes[i + 1] = length;
      }
    }
  }

  /** Ends the page, if it has rows. */
  void flush() throws IOException {
    if (rows == 0) {
      return;
    }
    for (int i = 0; i < extremes.length; i += 2) {
      if (type.getPrimitiveTypeName() == PrimitiveTypeName.BINARY && values.size() > 0) {
        range.updateStats(Binary.fromReusedByteArray(values.array(), extremes[i], extremes[i + 1]));
      }
    }
    // The definition levels are one bit-packed run.
    int groups = (rows + Byte.SIZE - 1) / Byte.SIZE;
    ByteSink levels =
        new ByteSink()
            .writeVarLong(2L * groups + 1)
            .write(Arrays.copyOf(present.toByteArray(), groups));
    pages.writePage(
        BytesInput.concat(
            BytesInput.fromInt(levels.size()),
            BytesInput.from(levels.toArray()),
            BytesInput.from(values.array(), 0, values.size())),
        rows,
        rows,
        range,
        Encoding.RLE,
        Encoding.RLE,
        Encoding.PLAIN);
    values.clear();
    present.clear();
    Arrays.fill(extremes, 0);
    range = Statistics.createStats(type);
    rows = 0;
  }

  long bytes() {
    return pages.getMemSize() + values.size();
  }
}
