package io.cypherflow.mapping;

import com.dynatrace.hash4j.hashing.HashValue128;
import com.dynatrace.hash4j.hashing.Hashing;
import io.cypherflow.ElementId;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.flow.Branches;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Flows;
import io.cypherflow.input.Origin;
import io.cypherflow.kernel.PerTask;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.source.Reading;
import io.cypherflow.tables.RowElement;
import io.cypherflow.tables.TableRow;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Values;
import java.util.List;
import org.apache.flink.api.java.DataSet;
import org.jspecify.annotations.Nullable;

/** A table that a program gives as a data set. */
public final class SuppliedTable {
  private final String name;
  private final List<String> columns;
  private final Branches rows;

  /**
   * Takes rows that are each an encoded list of values. Their order may change when a task is run
   * again, so equal rows are numbered, and a row's id comes from its content and that number.
   */
  public SuppliedTable(String name, List<String> columns, DataSet<byte[]> values) {
    this.name = name;
    this.columns = List.copyOf(columns);
    RowKey content =
        new RowKey(
            Embeddings.ID_BYTES, () -> row -> new ByteSink().writeId(hash(row, 0)).toArray());
    rows =
        Branches.of(
            Chain.over(
                Flows.group(
                    values,
                    content,
                    "Number the rows of " + name,
                    () ->
                        (equal, out) -> {
                          long number = 0;
                          for (byte[] row : equal) {
                            out.collect(
                                new ByteSink().writeId(hash(row, number++)).write(row).toArray());
                          }
                        })));
  }

  private static ElementId hash(byte[] row, long number) {
    HashValue128 bits = Hashing.murmur3_128().hashStream().putLong(number).putBytes(row).get();
    return new ElementId(bits.getMostSignificantBits(), (int) bits.getLeastSignificantBits());
  }

  List<String> columns() {
    return columns;
  }

  Reading.Flow flow(PerTask<RowElement> cursor) {
    String table = name;
    List<String> names = columns;
    return new Reading.Flow(
        rows,
        () -> {
          RowElement element = cursor.create();
          return bytes ->
              consumer -> {
                ByteSource in = new ByteSource(bytes, 0);
                if (element.moveTo(
                    new Numbered(table, names, in.readId(), Values.list(ValueCodec.read(in))))) {
                  consumer.accept(element);
                }
              };
        });
  }

  /** A row, with the hash of its content and number. */
  record Numbered(String table, List<String> columns, ElementId hash, List<@Nullable Object> values)
      implements TableRow {
    ElementId id(Origin origin) {
      return new ElementId(hash.high() ^ origin.high(), hash.low() ^ origin.low());
    }

    @Override
    public @Nullable Object get(String column) {
      int index = columns.indexOf(column);
      return index < 0 ? null : values.get(index);
    }

    @Override
    public long number() {
      return hash.high();
    }

    @Override
    public String place() {
      return "the row " + Literals.start(values, 80) + " of the data set `" + table + "`";
    }
  }
}
