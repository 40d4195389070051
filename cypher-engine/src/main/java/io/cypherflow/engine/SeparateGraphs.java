package io.cypherflow.engine;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.epgm.GradoopValues;
import io.cypherflow.epgm.StoredCursor;
import io.cypherflow.flow.Chain;
import io.cypherflow.functions.Copies;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.Task;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.scan.ElementHandler;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.source.EpgmGraph;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.values.Kind;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.id.GradoopIdSet;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMGraphElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.jspecify.annotations.Nullable;

/**
 * A collection as one graph in which its graphs do not touch, since a scan sees only {@link
 * Copies}.
 */
public record SeparateGraphs(EpgmGraph collection) implements FlinkGraph {
  @Override
  public Chain scan(ElementPass pass) {
    return collection.scan(new Copying(pass));
  }

  private record Copying(ElementPass pass) implements ElementPass {
    @Override
    public Kind kind() {
      return pass.kind();
    }

    @Override
    public String name() {
      return pass.name();
    }

    @Override
    public ElementHandler open(Task task) {
      ElementHandler handler = pass.open(task);
      return new ElementHandler() {
        @Override
        public void scan(ElementCursor element, Output out) {
          GradoopIdSet graphs =
              ((EPGMGraphElement) ((StoredCursor) element).stored()).getGraphIds();
          for (GradoopId graph : requireNonNullElse(graphs, new GradoopIdSet())) {
            handler.scan(new Copy(element, GradoopValues.id(graph)), out);
          }
        }

        @Override
        public void flush(Output out) {
          handler.flush(out);
        }
      };
    }
  }

  private record Copy(ElementCursor original, ElementId graphOfCopy) implements ElementCursor {
    @Override
    public void writeId(Id which, byte[] row, int entry) {
      ElementId id = Copies.toggle(original.id(which), graphOfCopy);
      Embeddings.writeEntry(row, entry, id.high(), id.low());
    }

    @Override
    public String label() {
      return original.label();
    }

    @Override
    public @Nullable Object property(String key) {
      return original.property(key);
    }

    @Override
    public Map<String, Object> properties() {
      return original.properties();
    }
  }

  @Override
  public Set<?> parts(Kind kind, Predicate<String> wantedLabel) {
    return collection.parts(kind, wantedLabel);
  }

  @Override
  public boolean isShared() {
    return collection.isShared();
  }

  @Override
  public ElementId defaultGraph() {
    return collection.defaultGraph();
  }

  @Override
  public ExecutionEnvironment environment() {
    return collection.environment();
  }

  @Override
  public DataSet<EPGMGraphHead> heads() {
    return collection.heads();
  }

  /** The originals, for graph results. */
  @Override
  public DataSet<EPGMVertex> vertices() {
    return collection.vertices();
  }

  @Override
  public DataSet<EPGMEdge> edges() {
    return collection.edges();
  }
}
