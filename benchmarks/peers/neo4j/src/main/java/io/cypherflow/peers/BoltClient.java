package io.cypherflow.peers;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Result;
import org.neo4j.driver.Session;

/**
 * Times queries on any Bolt server. It takes an address, the number of persons, and then pairs of a
 * way of asking and a query. For each pair it prints the seconds of one answer, and a digest.
 */
public record BoltClient(Driver driver, int persons) {
  private static final int CLIENTS = 16;
  private static final int LOOKUPS = 8000;

  public static void main(String[] arguments) {
    try (Driver driver =
        GraphDatabase.driver(
            arguments[0], AuthTokens.basic("neo4j", System.getenv("CYPHERFLOW_PASSWORD")))) {
      BoltClient client = new BoltClient(driver, Integer.parseInt(arguments[1]));
      for (int i = 2; i < arguments.length; i += 2) {
        String query = arguments[i + 1];
        switch (arguments[i]) {
          case "lookup" -> time(5, LOOKUPS, () -> client.lookUp(query, 0, 1));
          case "crowd" -> time(3, LOOKUPS, () -> client.crowd(query));
          default -> time(3, 1, () -> client.whole(query));
        }
      }
    }
  }

  /** The best of the rounds counts, which leaves both servers time to warm up. */
  private static void time(int rounds, int answers, LongSupplier round) {
    double[] seconds = new double[rounds];
    long digest = 0;
    for (int i = 0; i < rounds; i++) {
      long start = System.nanoTime();
      digest = round.getAsLong();
      seconds[i] = (System.nanoTime() - start) / 1e9 / answers;
    }
    System.out.println(Arrays.stream(seconds).min().orElseThrow() + " " + digest);
  }

  private long lookUp(String query, int first, int step) {
    long rows = 0;
    try (Session session = driver.session()) {
      for (int i = first; i < LOOKUPS; i += step) {
        rows += session.run(query, Map.of("id", i * 7919L % persons)).list().size();
      }
    }
    return rows;
  }

  private long crowd(String query) {
    return IntStream.range(0, CLIENTS)
        .mapToObj(
            client ->
                CompletableFuture.supplyAsync(
                    () -> lookUp(query, client, CLIENTS), work -> new Thread(work).start()))
        .toList()
        .stream()
        .mapToLong(CompletableFuture::join)
        .sum();
  }

  /** The number that the query returns, or else how many rows it has. */
  private long whole(String query) {
    try (Session session = driver.session()) {
      Result result = session.run(query);
      return result.keys().size() == 1 ? result.single().get(0).asLong() : result.stream().count();
    }
  }
}
