package io.cypherflow.generate;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.epgm.EpgmElements;
import io.cypherflow.epgm.ExactValues;
import io.cypherflow.epgm.Section;
import io.cypherflow.epgm.StoredCursor;
import io.cypherflow.gradoop.IndexedCsvWriter;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.Selection;
import io.cypherflow.scan.Split;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Kind;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.flink.core.fs.Path;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.jspecify.annotations.Nullable;

/**
 * A graph that is made up while it is read. A generator draws in one sequence, so one task has all
 * the vertices, and another all the edges.
 *
 * @param name the label of its head
 */
public record GeneratedSource(String name, Recipe recipe) implements GraphSource, Serializable {
  /** Makes the same graph every time. */
  public interface Recipe extends Serializable {
    void write(GeneratedGraph graph) throws IOException;
  }

  public void writeIndexedCsv(Path folder) throws IOException {
    try (IndexedCsvWriter out = new IndexedCsvWriter(folder, name)) {
      recipe.write(
          new GeneratedGraph(
              (section, label, columns) -> out.table(section, label, columns)::write));
    }
  }

  @Override
  public ElementId defaultGraph() {
    return EpgmElements.GRAPH;
  }

  @Override
  public List<Split> headSplits(int tasks) {
    return List.of(
        reader ->
            reader.accept(
                new Cursor(
                    Section.HEADS, name, List.of(), EpgmElements.GRAPH, List.of(), List.of())));
  }

  @Override
  public List<Split> splits(Selection wanted, int tasks) {
    Kind kind = wanted.kind();
    return List.of(reader -> read(kind, reader));
  }

  private void read(Kind kind, Consumer<ElementCursor> reader) {
    try {
      recipe.write(
          new GeneratedGraph(
              (section, label, columns) -> {
                List<String> keys =
                    Arrays.stream(columns.split(","))
                        .map(column -> column.replaceFirst(":.*", ""))
                        .toList();
                return (id, ends, values) -> {
                  if (section.kind() == kind) {
                    Cancellation.check();
                    reader.accept(
                        new Cursor(section, label, keys, id, ends, Arrays.asList(values)));
                  }
                };
              }));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private record Cursor(
      Section section,
      String label,
      List<String> keys,
      ElementId own,
      List<ElementId> ends,
      List<Object> values)
      implements StoredCursor {
    private static final byte[] GRAPHS = new ByteSink().writeId(EpgmElements.GRAPH).toArray();

    @Override
    public void writeId(Id id, byte[] row, int entry) {
      ElementId wanted = id == Id.OWN ? own : ends.get(id == Id.SOURCE ? 0 : 1);
      Embeddings.writeEntry(row, entry, wanted.high(), wanted.low());
    }

    @Override
    public @Nullable Object property(String key) {
      return properties().get(key);
    }

    @Override
    public Map<String, Object> properties() {
      return ExactValues.allToCypher(this);
    }

    @Override
    public void forEachExact(BiConsumer<String, Object> visitor) {
      for (int i = 0; i < values.size(); i++) {
        visitor.accept(keys.get(i), values.get(i));
      }
    }

    @Override
    public byte[] graphs() {
      return GRAPHS;
    }

    @Override
    public EPGMElement stored() {
      return EpgmElements.of(
          this, section == Section.HEADS ? null : section.kind(), ExactValues.toGradoop(this));
    }
  }
}
