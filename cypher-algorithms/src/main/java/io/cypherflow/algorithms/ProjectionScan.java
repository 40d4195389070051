package io.cypherflow.algorithms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.kernel.Task;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementHandler;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.ImageCursor;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.api.java.DataSet;

/**
 * Scans a source that is no store, for a {@link ScannedTopology}. Each vertex goes to all workers,
 * and each edge to one.
 *
 * @param listsNames whether it also sends each label that it meets, to check the settings against
 */
record ProjectionScan(
    Projection projection, Kind kind, int workers, boolean namesEdges, boolean listsNames)
    implements ElementPass {
  static DataSet<byte[]> of(
      Projection projection, FlinkGraph graph, int workers, boolean namesEdges) {
    boolean listsNames =
        graph.schema() == null && (projection.labels() != null || projection.types() != null);
    return Stream.of(Kind.VERTEX, Kind.EDGE)
        .map(
            kind ->
                graph
                    .scan(
                        ImageCursor.only(
                            new ProjectionScan(projection, kind, workers, namesEdges, listsNames)))
                    .build())
        .reduce(DataSet::union)
        .orElseThrow();
  }

  @Override
  public String name() {
    return "Scan for " + projection.procedure();
  }

  @Override
  public boolean accepts(String label) {
    return listsNames || isWanted(label);
  }

  private boolean isWanted(String label) {
    return kind == Kind.VERTEX ? projection.hasVertices(label) : projection.hasEdges(label);
  }

  @Override
  public boolean acceptsEnds(String source, String target) {
    return listsNames || (projection.hasVertices(source) && projection.hasVertices(target));
  }

  @Override
  public ElementHandler open(Task task) {
    Map<String, Boolean> wanted = new HashMap<>();
    ShuffleWriter names = new ShuffleWriter(Channel.NAMES.tag(), workers);
    ShuffleWriter elements =
        new ShuffleWriter((kind == Kind.VERTEX ? Channel.VERTICES : Channel.EDGES).tag(), workers);
    return new ElementHandler() {
      private int turn;

      @Override
      public void scan(ElementCursor element, Output out) {
        if (listsNames
            && wanted.putIfAbsent(
                    element.label(),
                    wanted.containsKey(element.label()) || isWanted(element.label()))
                == null) {
          names
              .to(0, out)
              .writeByte(kind == Kind.VERTEX ? 0 : 1)
              .writeSized(element.label().getBytes(UTF_8));
        }
        if (listsNames && !requireNonNull(wanted.get(element.label()))) {
          return;
        } else if (kind == Kind.VERTEX) {
          sendVertex(element, elements, out);
        } else {
          turn = (turn + 1) % workers;
          writeEdge(element, elements.to(turn, out));
        }
      }

      @Override
      public void flush(Output out) {
        names.sendAll(out);
        elements.sendAll(out);
      }
    };
  }

  private void sendVertex(ElementCursor vertex, ShuffleWriter blocks, Output out) {
    ElementId id = vertex.id(ElementCursor.Id.OWN);
    String key = projection.seed();
    for (int worker = 0; worker < workers; worker++) {
      ByteSink message = blocks.to(worker, out).writeId(id);
      if (key != null) {
        message.writeLong(projection.asSeed(vertex.property(key), id, vertex::properties));
      }
    }
  }

  /** A bad weight is an error only if both ends are found, so its message goes along. */
  private void writeEdge(ElementCursor edge, ByteSink message) {
    message.writeId(edge.id(ElementCursor.Id.SOURCE)).writeId(edge.id(ElementCursor.Id.TARGET));
    if (namesEdges) {
      message.writeId(edge.id(ElementCursor.Id.OWN));
    }
    String key = projection.weight();
    if (key != null) {
      double weight = Projection.asWeight(edge.property(key));
      message.writeLong(Double.doubleToLongBits(weight));
      if (Double.isNaN(weight)) {
        message.writeSized(
            projection
                .badWeight(edge.label(), edge.id(ElementCursor.Id.OWN), edge.properties())
                .getBytes(UTF_8));
      }
    }
  }
}
