package io.cypherflow.source;

import static io.cypherflow.embedding.Embeddings.ID_BYTES;

import io.cypherflow.epgm.EpgmElements;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.FlinkTask;
import io.cypherflow.flow.Flows;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.PerTask;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.scan.Selection;
import io.cypherflow.syntax.Labels;
import io.cypherflow.table.IdFilter;
import io.cypherflow.table.LookupTable;
import io.cypherflow.values.Kind;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.FlatMapOperator;
import org.apache.flink.util.Collector;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.id.GradoopIdSet;
import org.gradoop.common.model.impl.pojo.EPGMElement;

/**
 * Which of a graph's elements a graph result needs.
 *
 * @param members rows of an element's id and then the ids of some of its graphs
 * @param exact whether those are few enough to broadcast. The source then gives exactly the wanted
 *     elements, with their graphs. Otherwise it gets a Bloom filter, and may give more.
 */
public record WantedElements(Kind kind, Labels labels, DataSet<byte[]> members, boolean exact)
    implements Selection {
  /** Passes on each element in the input whose twelve bytes of id pass the test. */
  public interface Reader<I, E> extends Serializable {
    void read(I input, Predicate<byte[]> wanted, Consumer<E> out);
  }

  @Override
  public boolean accepts(String label) {
    return labels.test(kind, label);
  }

  public <I, E extends EPGMElement> DataSet<E> read(
      DataSet<I> input, TypeInformation<E> type, Reader<I, E> reader) {
    FlatMapOperator<I, E> wanted =
        new FlatMapOperator<>(
            input, type, exact ? new LookedUp<>(reader) : new Filtered<>(reader), "Cypher");
    PerTask<Kernel> packer =
        exact
            ? () ->
                new LookupTable.Packer(RowKey.range(0, ID_BYTES).open(), UnaryOperator.identity())
            : () -> IdFilter.builder(0);
    DataSet<byte[]> packed = Flows.flatMap(members, "Pack", packer);
    FlinkTask.addBroadcast(
        wanted,
        0,
        exact
            ? packed
            : Chain.inOneTask(packed).then("Merge filters", task -> IdFilter.merger()).build());
    return wanted.name("Wanted elements");
  }

  public <E extends EPGMElement> DataSet<E> among(DataSet<E> all) {
    return read(
        all,
        all.getType(),
        (element, filter, out) -> {
          if (filter.test(element.getId().toByteArray())) {
            out.accept(element);
          }
        });
  }

  /** Adds the graphs in one row of members. */
  public static void addGraphs(byte[] member, GradoopIdSet graphs) {
    for (int at = ID_BYTES; at < member.length; at += ID_BYTES) {
      graphs.add(GradoopId.fromByteArray(Arrays.copyOfRange(member, at, at + ID_BYTES)));
    }
  }

  private static final class Filtered<I, E> extends RichFlatMapFunction<I, E> {
    private final Reader<I, E> reader;
    private transient IdFilter filter;

    Filtered(Reader<I, E> reader) {
      this.reader = reader;
    }

    @Override
    public void open(OpenContext context) {
      FlinkTask task = new FlinkTask(getRuntimeContext());
      filter = task.broadcast(0, (parts, pages) -> new IdFilter(parts));
      task.release();
    }

    @Override
    public void flatMap(I input, Collector<E> out) {
      reader.read(input, id -> filter.mayHave(id, 0), out::collect);
    }
  }

  private static final class LookedUp<I, E extends EPGMElement> extends RichFlatMapFunction<I, E> {
    private final Reader<I, E> reader;
    private transient LookupTable table;

    LookedUp(Reader<I, E> reader) {
      this.reader = reader;
    }

    @Override
    public void open(OpenContext context) {
      table = new FlinkTask(getRuntimeContext()).broadcast(0, LookupTable::new);
    }

    @Override
    public void flatMap(I input, Collector<E> out) {
      reader.read(input, id -> table.first(id) != 0, element -> out.collect(withGraphs(element)));
    }

    private E withGraphs(E element) {
      GradoopIdSet graphs = new GradoopIdSet();
      for (long entry = table.first(element.getId().toByteArray());
          entry != 0;
          entry = table.next(entry)) {
        addGraphs(table.row(entry), graphs);
      }
      return EpgmElements.inGraphs(element, graphs);
    }
  }
}
