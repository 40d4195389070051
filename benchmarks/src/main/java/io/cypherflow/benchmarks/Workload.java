package io.cypherflow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One question, with its text for each system that can express it.
 *
 * @param entries the lines of its block in {@code workloads.txt}, by key
 */
record Workload(String name, Map<String, String> entries) {
  /** First names of the generator's: about one person in 20 has the first, in 150 and in 2,500. */
  static final List<String> NAMES = List.of("Anbe", "Anca", "Haando");

  private static final Pattern ENTRY = Pattern.compile("(?m)^([\\w.]+): (.*(?:\\n  .*)*)");

  static List<Workload> named(String... names) {
    try (InputStream in = requireNonNull(Workload.class.getResourceAsStream("workloads.txt"))) {
      Map<String, Workload> all =
          Arrays.stream(new String(in.readAllBytes(), UTF_8).split("\n\\["))
              .skip(1)
              .map(Workload::parse)
              .collect(Collectors.toMap(Workload::name, workload -> workload));
      return Arrays.stream(names).map(name -> requireNonNull(all.get(name), name)).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Workload parse(String block) {
    Map<String, String> entries = new LinkedHashMap<>();
    ENTRY
        .matcher(block)
        .results()
        .forEach(entry -> entries.put(entry.group(1), entry.group(2).replace("\n ", "")));
    return new Workload(block.substring(0, block.indexOf(']')), entries);
  }

  /** A copy with one entry changed, whose name has the suffix. */
  Workload with(String key, String value, String suffix) {
    Map<String, String> changed = new HashMap<>(entries);
    changed.put(key, value);
    return new Workload(name + suffix, changed);
  }

  String graph() {
    return entries.getOrDefault("graph", "social");
  }

  /** Where the answer is a score, the share by which ours may be below a peer's. */
  double tolerance() {
    return Double.parseDouble(entries.getOrDefault("tolerance", "0"));
  }

  boolean writesRows() {
    return entries.containsKey("output");
  }

  /** Null if the system cannot express it. */
  @Nullable String text(String system) {
    String text = entries.get(system);
    if ("=".equals(text)) {
      return switch (system) {
        case "gradoop" -> pattern().replace('\'', '"');
        // In Kuzu a colon between a vertex's labels means either.
        case "kuzu" -> cypher().replaceAll("(\\(\\w*:\\w+)\\|", "$1:");
        default -> cypher();
      };
    } else if (text == null) {
      return null;
    }
    String columns = writesRows() ? entries.get(system + ".rows") : null;
    if (columns != null && columns.matches("(SELECT|WITH) .*")) {
      text = columns;
    } else if (columns != null && !text.contains("$result")) {
      text += " THEN SELECT $result FROM matches";
    }
    return text.replace("$result", requireNonNullElse(columns, "count(*)"))
        .replace("$name", entries.getOrDefault("name", NAMES.get(0)));
  }

  String cypher() {
    return requireNonNull(text("cypherflow"));
  }

  /** The Cypher text without its {@code RETURN}. */
  String pattern() {
    return cypher().substring(0, cypher().lastIndexOf(" RETURN "));
  }
}
