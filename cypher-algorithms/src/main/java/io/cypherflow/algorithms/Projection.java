package io.cypherflow.algorithms;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.scan.Schema;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Spelling;
import io.cypherflow.values.Values;
import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The part of a graph that an algorithm is asked to see.
 *
 * @param labels null for all, like the types
 * @param seed the key of an integer that each vertex starts with
 */
record Projection(
    String procedure,
    @Nullable List<String> labels,
    @Nullable List<String> types,
    @Nullable String weight,
    @Nullable String seed)
    implements Serializable {
  static Projection of(AlgorithmSettings settings) {
    return new Projection(
        settings.procedure(),
        settings.names("labels"),
        settings.names("types"),
        settings.propertyKey("weight"),
        settings.propertyKey("seed"));
  }

  boolean hasVertices(String label) {
    return labels == null || !Collections.disjoint(labels, Values.labels(label));
  }

  boolean hasEdges(String type) {
    return types == null || types.contains(type);
  }

  /** A name with a slip in it would select nothing, and the result would still look plausible. */
  void requireNames(@Nullable Schema known) {
    if (known != null) {
      requireLabels(known);
      requireKey("weight", weight, known.edges(), known.ignoresKeyCase());
      requireKey("seed", seed, known.vertices(), known.ignoresKeyCase());
    }
  }

  void requireLabels(Schema known) {
    requireAll("labels", "label", labels, known.labels());
    requireAll("types", "edge type", types, known.edges().keySet());
  }

  private void requireKey(
      String setting, @Nullable String key, Map<String, Set<String>> byLabel, boolean ignoresCase) {
    Set<String> keys =
        new TreeSet<>(ignoresCase ? String.CASE_INSENSITIVE_ORDER : Comparator.naturalOrder());
    byLabel.values().forEach(keys::addAll);
    requireAll(setting, "property", key == null ? null : List.of(key), keys);
  }

  private void requireAll(
      String setting, String noun, @Nullable List<String> names, Set<String> known) {
    for (String name : names == null ? List.<String>of() : names) {
      if (!known.contains(name)) {
        throw Errors.argument(
            ("`"
                    + setting
                    + "` of "
                    + procedure
                    + " names `"
                    + name
                    + "`, but the graph has no "
                    + noun
                    + " of that name. "
                    + Spelling.hint(name, known))
                .strip());
      }
    }
  }

  /** NaN if the value cannot be one. */
  static double asWeight(@Nullable Object value) {
    return value instanceof Number given
            && given.doubleValue() >= 0
            && Double.isFinite(given.doubleValue())
        ? given.doubleValue()
        : Double.NaN;
  }

  /** Says what is wrong with the weight among an edge's properties. */
  String badWeight(String type, ElementId edge, Map<String, Object> properties) {
    return "The weight `"
        + weight
        + "` of "
        + procedure
        + " must be a finite number that is not negative, but the "
        + type
        + " edge "
        + edge
        + " has "
        + describe(requireNonNull(weight), properties);
  }

  long asSeed(@Nullable Object value, ElementId vertex, Supplier<Map<String, Object>> properties) {
    if (value instanceof Long first) {
      return first;
    }
    throw Errors.argument(
        "The seed `"
            + seed
            + "` of "
            + procedure
            + " must be an integer, but the vertex "
            + vertex
            + " has "
            + describe(requireNonNull(seed), properties.get()));
  }

  private static String describe(String key, Map<String, Object> properties) {
    String hint = properties.containsKey(key) ? "" : Spelling.hint(key, properties.keySet());
    return Errors.describe(properties.get(key)) + (hint.isEmpty() ? "" : ". " + hint);
  }
}
