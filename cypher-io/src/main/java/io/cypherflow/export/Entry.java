package io.cypherflow.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.embedding.ByteKey;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.epgm.Section;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.values.ByteSink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * An element on its way to a file, before its label's columns are known.
 *
 * @param start its line up to the properties
 * @param cells the text of each property
 */
record Entry(Section section, String label, String start, Map<Entry.Column, String> cells) {
  /** A key may have a column for each type that its values have. */
  record Column(String key, String type) implements Comparable<Column> {
    @Override
    public int compareTo(Column other) {
      return key.equals(other.key) ? type.compareTo(other.type) : key.compareTo(other.key);
    }
  }

  /** Rows that start with the same {@link #TABLE} bytes have the same section and label. */
  static final RowKey TABLE =
      new RowKey(RowKey.ANY_WIDTH, () -> bytes -> Arrays.copyOf(bytes, skip(bytes, 0, 2)));

  byte[] toBytes() {
    ByteSink out = new ByteSink();
    Stream.concat(
            Stream.of(section.name(), label, start),
            cells.entrySet().stream()
                .flatMap(it -> Stream.of(it.getKey().key, it.getKey().type, it.getValue())))
        .forEach(text -> out.writeSized(text.getBytes(UTF_8)));
    return out.toArray();
  }

  /** Tells an entry's columns apart, without decoding it. */
  static List<ByteKey> columnsOf(byte[] bytes) {
    List<ByteKey> columns = new ArrayList<>();
    for (int at = skip(bytes, 0, 3); at < bytes.length; at = skip(bytes, at, 3)) {
      columns.add(new ByteKey(Arrays.copyOfRange(bytes, at, skip(bytes, at, 2))));
    }
    return columns;
  }

  private static int skip(byte[] bytes, int at, int texts) {
    return texts == 0 ? at : skip(bytes, Embeddings.endOfSized(bytes, at), texts - 1);
  }

  static Entry of(byte[] bytes) {
    ByteSource in = new ByteSource(bytes, 0);
    Entry entry =
        new Entry(
            Section.valueOf(in.readString()), in.readString(), in.readString(), new HashMap<>());
    while (in.hasMore()) {
      entry.cells.put(new Column(in.readString(), in.readString()), in.readString());
    }
    return entry;
  }
}
