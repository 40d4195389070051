package io.cypherflow.statistics;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.cypherflow.statistics.GraphStatistics.Connection;
import io.cypherflow.statistics.GraphStatistics.Degrees;
import io.cypherflow.statistics.GraphStatistics.LabelStatistics;
import io.cypherflow.statistics.GraphStatistics.PropertyStatistics;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes statistics as JSON. The totals are there for people; the reader adds them up again. */
public final class StatisticsWriter {
  static final String FORMAT = "cypherflow-statistics";
  static final int VERSION = 1;

  private final JsonGenerator json;
  private final GraphStatistics statistics;

  private StatisticsWriter(JsonGenerator json, GraphStatistics statistics) {
    this.json = json;
    this.statistics = statistics;
  }

  /** Takes the fingerprint of the graph's files, if those are known to have no repeated id. */
  public static void write(
      GraphStatistics statistics, @Nullable String checkedFiles, OutputStream out)
      throws IOException {
    JsonGenerator json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter();
    new StatisticsWriter(json, statistics).write(checkedFiles);
    json.writeRaw('\n');
    json.flush();
  }

  /** Writes them as one value of a larger document. */
  public static void write(GraphStatistics statistics, JsonGenerator json) throws IOException {
    new StatisticsWriter(json, statistics).write(null);
  }

  private void write(@Nullable String checkedFiles) throws IOException {
    json.writeStartObject();
    json.writeStringField("format", FORMAT);
    json.writeNumberField("version", VERSION);
    if (checkedFiles != null) {
      json.writeStringField("checkedFiles", checkedFiles);
    }
    json.writeNumberField("vertexCount", statistics.vertexCount());
    json.writeNumberField("edgeCount", statistics.edgeCount());
    json.writeNumberField("distinctSources", statistics.distinctSources());
    json.writeNumberField("distinctTargets", statistics.distinctTargets());
    labels("vertices", statistics.vertices(), false);
    labels("edges", statistics.edges(), true);
    json.writeArrayFieldStart("connections");
    for (Connection connection : statistics.connections()) {
      json.writeStartObject();
      json.writeStringField("source", connection.source());
      json.writeStringField("edge", connection.edge());
      json.writeStringField("target", connection.target());
      json.writeNumberField("count", connection.count());
      json.writeEndObject();
    }
    json.writeEndArray();
    degrees("outDegrees", statistics.outDegrees());
    degrees("inDegrees", statistics.inDegrees());
    json.writeEndObject();
  }

  private void labels(String name, Map<String, LabelStatistics> labels, boolean edges)
      throws IOException {
    json.writeObjectFieldStart(name);
    for (Map.Entry<String, LabelStatistics> label : labels.entrySet()) {
      json.writeObjectFieldStart(label.getKey());
      json.writeNumberField("count", label.getValue().count());
      if (edges) {
        json.writeNumberField("distinctSources", statistics.distinctSources(label.getKey()));
        json.writeNumberField("distinctTargets", statistics.distinctTargets(label.getKey()));
      }
      json.writeObjectFieldStart("properties");
      for (Map.Entry<String, PropertyStatistics> property :
          label.getValue().properties().entrySet()) {
        property(property.getKey(), property.getValue());
      }
      json.writeEndObject();
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private void property(String key, PropertyStatistics property) throws IOException {
    json.writeObjectFieldStart(key);
    json.writeNumberField("count", property.count());
    json.writeNumberField("distinct", property.distinct());
    if (property.meanBytes() > 0) {
      json.writeNumberField("meanBytes", property.meanBytes());
    }
    if (!property.types().isEmpty()) {
      json.writeFieldName("types");
      json.writeArray(property.types().toArray(new String[0]), 0, property.types().size());
    }
    json.writeObjectFieldStart("common");
    for (Map.Entry<String, Long> value : property.common().entrySet()) {
      json.writeNumberField(value.getKey(), value.getValue());
    }
    json.writeEndObject();
    json.writeArrayFieldStart("quantiles");
    for (double quantile : property.quantiles()) {
      json.writeNumber(quantile);
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private void degrees(String name, List<Degrees> all) throws IOException {
    json.writeArrayFieldStart(name);
    for (Degrees degrees : all) {
      json.writeStartObject();
      json.writeStringField("vertex", degrees.vertex());
      json.writeStringField("edge", degrees.edge());
      json.writeNumberField("vertices", degrees.vertices());
      json.writeNumberField("edges", degrees.edges());
      json.writeNumberField("max", degrees.max());
      json.writeNumberField("squares", degrees.squares());
      json.writeEndObject();
    }
    json.writeEndArray();
  }
}
