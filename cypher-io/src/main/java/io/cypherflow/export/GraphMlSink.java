package io.cypherflow.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.files.Publication;
import io.cypherflow.files.Storage;
import io.cypherflow.flow.Restarts;
import io.cypherflow.graphml.GraphMlWriter;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Values;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.api.common.io.FinalizeOnMaster;
import org.apache.flink.api.common.io.RichOutputFormat;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.configuration.Configuration;
import org.jspecify.annotations.Nullable;

/** Has one task write a graph as one GraphML file, and the job manager publish it. */
public final class GraphMlSink extends RichOutputFormat<byte[]> implements FinalizeOnMaster {
  private static final long serialVersionUID = 1;

  private final Publication output;
  private final boolean lossy;
  private transient @Nullable GraphMlWriter writer;

  private GraphMlSink(Publication output, boolean lossy) {
    this.output = output;
    this.lossy = lossy;
  }

  /** Adds the sink. It starts no job. */
  public static void write(FlinkGraph graph, Publication output, boolean lossy) {
    if (!lossy) {
      GraphExport.requireOneBareHead(graph, "GraphML");
    }
    elements(graph, Kind.VERTEX, lossy)
        .union(elements(graph, Kind.EDGE, lossy))
        .output(new GraphMlSink(output, lossy))
        .name("Write GraphML")
        .setParallelism(1);
  }

  private static DataSet<byte[]> elements(FlinkGraph graph, Kind kind, boolean lossy) {
    return graph
        .scan(
            new ElementPass.Whole(
                kind,
                "Encode",
                () ->
                    (element, out) ->
                        out.collect(ValueCodec.WITH_DATA.encode(value(element, kind, lossy)))))
        .build();
  }

  private static Element value(ElementCursor element, Kind kind, boolean lossy) {
    Map<String, Object> properties = new TreeMap<>(element.properties());
    properties.replaceAll(
        (key, value) ->
            requireNonNull(
                lossy
                    ? Decimals.replace(value, BigDecimal::toString)
                    : Decimals.read(key, value, false, element::place)));
    ElementId id = element.id(ElementCursor.Id.OWN);
    return kind == Kind.VERTEX
        ? new Vertex(id, Values.labels(element.label()), properties)
        : new Edge(
            id,
            element.label(),
            new Vertex(element.id(ElementCursor.Id.SOURCE)),
            new Vertex(element.id(ElementCursor.Id.TARGET)),
            properties);
  }

  @Override
  public void configure(Configuration parameters) {}

  @Override
  public void open(int task, int tasks) throws IOException {
    Restarts.guard(output::requireShared);
    writer = new GraphMlWriter(lossy);
  }

  @Override
  public void writeRecord(byte[] element) throws IOException {
    try {
      requireNonNull(writer).add((Element) requireNonNull(ValueCodec.decode(element)));
    } catch (CypherException e) {
      throw Restarts.forbid(e);
    }
  }

  @Override
  public void close() throws IOException {
    try (GraphMlWriter whole = writer) {
      writer = null;
      if (whole != null && Storage.exists(output.work())) {
        try (Writer out = new OutputStreamWriter(Storage.create(output.draft()), UTF_8)) {
          whole.finish(out);
        }
      }
    }
  }

  @Override
  public void finalizeGlobal(int tasks) {
    Restarts.guard(output::publishAndClear);
  }
}
