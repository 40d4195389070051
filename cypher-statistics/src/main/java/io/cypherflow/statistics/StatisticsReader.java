package io.cypherflow.statistics;

import io.cypherflow.statistics.GraphStatistics.Connection;
import io.cypherflow.statistics.GraphStatistics.Degrees;
import io.cypherflow.statistics.GraphStatistics.LabelStatistics;
import io.cypherflow.statistics.GraphStatistics.PropertyStatistics;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads what {@link StatisticsWriter} wrote. */
public final class StatisticsReader {
  private StatisticsReader() {}

  /** Reads a statistics file. Its name is for messages. */
  public static GraphStatistics read(InputStream in, String name) {
    try {
      JsonNode root = JsonNode.read(in);
      if (!StatisticsWriter.FORMAT.equals(root.get("format").text())) {
        throw new IllegalArgumentException("its format is not " + StatisticsWriter.FORMAT);
      }
      long version = root.get("version").count();
      if (version > StatisticsWriter.VERSION) {
        throw Errors.data(
            ("The statistics file "
                    + name
                    + " has version "
                    + version
                    + ", and this release reads up to ")
                + (StatisticsWriter.VERSION
                    + ". Upgrade Cypherflow, or run `cypherflow stats` again."));
      }
      return read(root);
    } catch (IOException | IllegalArgumentException e) {
      throw Errors.data(
          "The statistics file " + name + " is damaged, so run `cypherflow stats` again", e);
    }
  }

  /** The fingerprint in a statistics file, if it has one. */
  public static @Nullable String checkedFiles(InputStream in) throws IOException {
    return JsonNode.read(in).get("checkedFiles").value() instanceof String text ? text : null;
  }

  /** Reads statistics that are a part of a larger document, whose version holds for them. */
  public static GraphStatistics read(JsonNode root) {
    return new GraphStatistics(
        root.get("vertices").map(StatisticsReader::label),
        root.get("edges").map(StatisticsReader::label),
        root.get("connections").list(StatisticsReader::connection),
        root.get("outDegrees").list(StatisticsReader::degrees),
        root.get("inDegrees").list(StatisticsReader::degrees),
        root.get("distinctSources").count(),
        root.get("distinctTargets").count());
  }

  private static LabelStatistics label(JsonNode node) {
    return new LabelStatistics(
        node.get("count").count(), node.get("properties").map(StatisticsReader::property));
  }

  private static PropertyStatistics property(JsonNode node) {
    return new PropertyStatistics(
        node.get("count").count(),
        node.get("distinct").count(),
        node.get("common").map(JsonNode::count),
        node.get("quantiles").list(JsonNode::number),
        node.get("meanBytes").value() == null ? 0 : node.get("meanBytes").count(),
        node.get("types").value() == null ? List.of() : node.get("types").list(JsonNode::text));
  }

  private static Connection connection(JsonNode node) {
    return new Connection(
        node.get("source").text(),
        node.get("edge").text(),
        node.get("target").text(),
        node.get("count").count());
  }

  private static Degrees degrees(JsonNode node) {
    return new Degrees(
        node.get("vertex").text(),
        node.get("edge").text(),
        node.get("vertices").count(),
        node.get("edges").count(),
        node.get("max").count(),
        node.get("squares").number());
  }
}
