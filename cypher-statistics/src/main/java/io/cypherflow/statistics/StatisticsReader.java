package io.cypherflow.statistics;

import com.fasterxml.jackson.jr.ob.JSON;
import io.cypherflow.statistics.GraphStatistics.Connection;
import io.cypherflow.statistics.GraphStatistics.Degrees;
import io.cypherflow.statistics.GraphStatistics.LabelStatistics;
import io.cypherflow.statistics.GraphStatistics.PropertyStatistics;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads what {@link StatisticsWriter} wrote. */
public final class StatisticsReader {
  private StatisticsReader() {}

  /** Reads a statistics file. Its name is for messages. */
  public static GraphStatistics read(InputStream in, String name) {
    try {
      Node root = new Node("the file", JSON.std.anyFrom(in));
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
      return new GraphStatistics(
          root.get("vertices").map(StatisticsReader::label),
          root.get("edges").map(StatisticsReader::label),
          root.get("connections").list(StatisticsReader::connection),
          root.get("outDegrees").list(StatisticsReader::degrees),
          root.get("inDegrees").list(StatisticsReader::degrees),
          root.get("distinctSources").count(),
          root.get("distinctTargets").count());
    } catch (IOException | IllegalArgumentException e) {
      throw Errors.data(
          "The statistics file " + name + " is damaged, so run `cypherflow stats` again", e);
    }
  }

  private static LabelStatistics label(Node node) {
    return new LabelStatistics(
        node.get("count").count(), node.get("properties").map(StatisticsReader::property));
  }

  private static PropertyStatistics property(Node node) {
    return new PropertyStatistics(
        node.get("count").count(),
        node.get("distinct").count(),
        node.get("common").map(Node::count),
        node.get("quantiles").list(Node::number));
  }

  private static Connection connection(Node node) {
    return new Connection(
        node.get("source").text(),
        node.get("edge").text(),
        node.get("target").text(),
        node.get("count").count());
  }

  private static Degrees degrees(Node node) {
    return new Degrees(
        node.get("vertex").text(),
        node.get("edge").text(),
        node.get("vertices").count(),
        node.get("edges").count(),
        node.get("max").count(),
        node.get("squares").number());
  }

  /** A JSON value that knows its name, for messages. */
  private record Node(String name, @Nullable Object value) {
    Node get(String field) {
      return new Node("`" + field + "`", as(Map.class, "an object").get(field));
    }

    String text() {
      return as(String.class, "a string");
    }

    double number() {
      return as(Number.class, "a number").doubleValue();
    }

    long count() {
      long count = as(Number.class, "a number").longValue();
      if (count < 0) {
        throw new IllegalArgumentException(name + " is negative");
      }
      return count;
    }

    <T> List<T> list(Function<Node, T> reader) {
      List<?> items = as(List.class, "a list");
      return items.stream()
          .map(item -> reader.apply(new Node("an item of " + name, item)))
          .toList();
    }

    <T> Map<String, T> map(Function<Node, T> reader) {
      Map<?, ?> fields = as(Map.class, "an object");
      Map<String, T> result = new LinkedHashMap<>();
      fields.keySet().forEach(key -> result.put((String) key, reader.apply(get((String) key))));
      return result;
    }

    private <T> T as(Class<T> type, String wanted) {
      if (!type.isInstance(value)) {
        throw new IllegalArgumentException(name + " is missing or is not " + wanted);
      }
      return type.cast(value);
    }
  }
}
