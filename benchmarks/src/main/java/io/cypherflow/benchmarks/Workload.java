package io.cypherflow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** One question, with its text for each system that can express it. */
record Workload(String name, Map<String, String> texts) {
  private static final Pattern ENTRY = Pattern.compile("(?m)^(\\w+): (.*(?:\\n  .*)*)");

  static List<Workload> all() throws IOException {
    try (InputStream in = requireNonNull(Workload.class.getResourceAsStream("workloads.txt"))) {
      return Arrays.stream(new String(in.readAllBytes(), UTF_8).split("\n\\["))
          .skip(1)
          .map(Workload::parse)
          .toList();
    }
  }

  private static Workload parse(String block) {
    Map<String, String> texts = new LinkedHashMap<>();
    ENTRY
        .matcher(block)
        .results()
        .forEach(entry -> texts.put(entry.group(1), entry.group(2).replace("\n ", "")));
    return new Workload(block.substring(0, block.indexOf(']')), texts);
  }
}
