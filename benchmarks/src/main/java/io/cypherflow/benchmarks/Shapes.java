package io.cypherflow.benchmarks;

import io.cypherflow.ElementId;
import io.cypherflow.generate.GeneratedSource;
import java.util.Map;
import java.util.Random;

/** The benchmark's graphs that {@code cypherflow generate} does not make. */
final class Shapes {
  private static final long SECONDS_PER_YEAR = 31_536_000;

  private Shapes() {}

  /** Takes the number of persons in the social graph, which the size follows. */
  static GeneratedSource.Recipe of(String kind, int persons) {
    return switch (kind) {
      case "hub" -> hub(50 * persons);
      case "transfers" -> transfers(2 * persons, 12 * persons);
      case "chain" -> grid(10 * persons, 1);
      case "grid" -> grid((int) (5 * Math.sqrt(persons)), (int) (5 * Math.sqrt(persons)));
      default -> throw new IllegalArgumentException("There is no graph " + kind);
    };
  }

  private static GeneratedSource.Recipe hub(int leaves) {
    return graph -> {
      graph.declare(
          Map.of("Hub", "id:long", "Leaf", "id:long"),
          Map.of("to", "weight:int", "back", "weight:int"));
      ElementId hub = graph.vertex("Hub", 0);
      for (int i = 0; i < leaves; i++) {
        graph.edge(graph.vertex("Leaf", i), "to", hub, i % 100);
      }
      for (int i = 0; i < 20; i++) {
        graph.edge(hub, "back", graph.id("Leaf", i), i);
      }
    };
  }

  /** Ends and times are drawn evenly. */
  private static GeneratedSource.Recipe transfers(int accounts, int transfers) {
    return graph -> {
      graph.declare(Map.of("Account", "id:long"), Map.of("transfer", "at:long"));
      for (int i = 0; i < accounts; i++) {
        graph.vertex("Account", i);
      }
      Random random = new Random(1);
      for (int i = 0; i < transfers; i++) {
        graph.edge(
            graph.id("Account", random.nextInt(accounts)),
            "transfer",
            graph.id("Account", random.nextInt(accounts)),
            random.nextLong(SECONDS_PER_YEAR));
      }
    };
  }

  /** The first corner has the id 0, and the one across from it is the exit. */
  private static GeneratedSource.Recipe grid(int width, int height) {
    return graph -> {
      graph.declare(Map.of("Cell", "id:long,exit:int"), Map.of("next", "weight:int"));
      for (int i = 0; i < width * height; i++) {
        ElementId cell = graph.vertex("Cell", i, i == width * height - 1 ? 1 : 0);
        if (i % width > 0) {
          graph.edge(graph.id("Cell", i - 1), "next", cell, 1);
        }
        if (i >= width) {
          graph.edge(graph.id("Cell", i - width), "next", cell, 1);
        }
      }
    };
  }
}
