package io.cypherflow.scan;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.RowHandler;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;
import java.io.Serializable;
import java.util.BitSet;
import java.util.function.Predicate;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.FlatMapOperator;
import org.apache.flink.util.Collector;

/**
 * Which of a graph's elements a graph result needs. A source may give more, so their ids are known
 * only as a Bloom filter. It has a fixed size, and too many ids make it let everything pass.
 */
public final class WantedElements {
  private static final int BITS = 1 << 24;
  private static final String FILTER = "wanted ids";

  /** Passes on each element in the input that the filter lets through. */
  public interface Reader<I, E> extends Serializable {
    void read(I input, Predicate<ElementId> wanted, Collector<E> out);
  }

  private final Kind kind;
  private final Labels labels;
  private final DataSet<byte[]> filters;

  /** The elements with these labels whose ids the rows start with. */
  public WantedElements(Kind kind, Labels labels, DataSet<byte[]> ids) {
    this.kind = kind;
    this.labels = labels;
    this.filters = Flows.flatMap(ids, "Build a filter", FilterBuilder::new);
  }

  public Kind kind() {
    return kind;
  }

  public boolean accepts(String label) {
    return labels.test(kind, label);
  }

  public <I, E> DataSet<E> read(DataSet<I> input, TypeInformation<E> type, Reader<I, E> reader) {
    return new FlatMapOperator<>(input, type, new Filtered<>(reader), "Cypher")
        .name("Wanted elements")
        .withBroadcastSet(filters, FILTER);
  }

  private static int bit(ElementId id, int which) {
    long hash = (id.high() ^ (id.high() >>> 29)) * 0x9E3779B97F4A7C15L + id.low();
    return (int) (((hash ^ (hash >>> 32)) * 0xC2B2AE3D27D4EB4FL) >>> (40 - 24 * which))
        & (BITS - 1);
  }

  private static final class FilterBuilder implements RowHandler {
    private final BitSet bits = new BitSet();

    @Override
    public void handle(byte[] row, Collector<byte[]> out) {
      ElementId id = Embeddings.readId(row, 0);
      bits.set(bit(id, 0));
      bits.set(bit(id, 1));
    }

    @Override
    public void finish(Collector<byte[]> out) {
      out.collect(bits.toByteArray());
    }
  }

  private static final class Filtered<I, E> extends RichFlatMapFunction<I, E> {
    private static final long serialVersionUID = 1;

    private final Reader<I, E> reader;
    private transient BitSet bits;

    Filtered(Reader<I, E> reader) {
      this.reader = reader;
    }

    @Override
    public void open(OpenContext context) {
      bits =
          getRuntimeContext()
              .<byte[], BitSet>getBroadcastVariableWithInitializer(FILTER, Filtered::union);
    }

    private static BitSet union(Iterable<byte[]> parts) {
      BitSet all = new BitSet();
      parts.forEach(part -> all.or(BitSet.valueOf(part)));
      return all;
    }

    @Override
    public void flatMap(I input, Collector<E> out) {
      reader.read(input, id -> bits.get(bit(id, 0)) && bits.get(bit(id, 1)), out);
    }
  }
}
