package io.cypherflow.server;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.engine.UnknownNames;
import io.cypherflow.plan.PlanTree;
import io.cypherflow.serving.Answer;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The maps that drivers read from a {@code SUCCESS}, under the keys that Neo4j uses. */
final class Summaries {
  /** Tools ask for this name unless they are told another. */
  static final String DATABASE = "neo4j";

  private static final String SEVERITY = "notifications_minimum_severity";
  private static final String CATEGORIES = "notifications_disabled_categories";
  private static final int ROUTE_SECONDS = 300;

  private Summaries() {}

  /** The Java drivers refuse an agent that does not start so. */
  static Map<String, Object> greeting(String version, String connection) {
    return Map.of(
        "server",
        "Neo4j/5.26.0 compatible (Cypherflow " + version + ")",
        "connection_id",
        "bolt-" + connection,
        "hints",
        Map.of());
  }

  /** What a client's greeting says of the notifications that it wants. */
  static Map<String, @Nullable Object> filtersOf(Map<String, @Nullable Object> greeting) {
    Map<String, @Nullable Object> filters = new HashMap<>(greeting);
    filters.keySet().retainAll(List.of(SEVERITY, CATEGORIES));
    return filters;
  }

  /** A routing table of this server alone, under the name that the client has reached it by. */
  static Map<String, Object> routes(Map<String, @Nullable Object> routing, InetSocketAddress own) {
    Object address = requireNonNullElse(routing.get("address"), NetUtil.toSocketAddressString(own));
    return Map.of(
        "rt",
        Map.of(
            "ttl",
            ROUTE_SECONDS,
            "db",
            DATABASE,
            "servers",
            Stream.of("ROUTE", "READ", "WRITE")
                .map(role -> Map.of("role", role, "addresses", List.of(address)))
                .toList()));
  }

  /** What follows a statement's last row. Takes the options of its transaction. */
  static Map<String, Object> of(Answer answer, Map<String, @Nullable Object> options) {
    Map<String, Object> summary = new HashMap<>();
    summary.put("db", DATABASE);
    summary.put(
        "type",
        switch (answer.access()) {
          case READ -> "r";
          case WRITE -> "w";
          case READ_AND_WRITE -> "rw";
          case SCHEMA -> "s";
        });
    if (!answer.changes().isEmpty()) {
      Map<String, Object> counts = new HashMap<>(Map.of("contains-updates", true));
      answer
          .changes()
          .forEach(
              (change, count) ->
                  counts.put(
                      change
                          .name()
                          .toLowerCase(Locale.ROOT)
                          .replace('_', '-')
                          .replace("vertices", "nodes")
                          .replace("edges", "relationships"),
                      count));
      summary.put("stats", counts);
    }
    PlanTree.Explanation plan = answer.plan();
    if (plan != null) {
      summary.put(
          plan.profiled() ? "profile" : "plan",
          operator(
              plan.root(),
              plan.profiled(),
              Map.of(
                  "string-representation",
                  plan.text(),
                  "planner",
                  "COST",
                  "runtime",
                  "FLINK",
                  "version",
                  "5")));
    }
    List<Map<String, String>> notifications =
        Stream.concat(
                answer.warnings().stream().map(Summaries::warning),
                answer.notices().stream()
                    .map(text -> notification("CypherflowNotice", "INFORMATION", "GENERIC", text)))
            .filter(it -> isWanted(it, options))
            .toList();
    if (!notifications.isEmpty()) {
      summary.put("notifications", notifications);
    }
    return summary;
  }

  private static Map<String, Object> operator(
      PlanTree node, boolean profiled, Map<String, Object> more) {
    String[] words = node.operator().split("(?=\\W)", 2);
    Map<String, Object> arguments = new HashMap<>(more);
    arguments.put("Details", words.length > 1 ? words[1].strip() : "");
    if (!Double.isNaN(node.estimated())) {
      arguments.put("EstimatedRows", node.estimated());
    }
    Map<String, Object> operator =
        new HashMap<>(
            Map.of(
                "operatorType",
                words[0],
                "args",
                arguments,
                "identifiers",
                node.columns().isEmpty() ? List.of() : List.of(node.columns().split(", ")),
                "children",
                node.inputs().stream().map(input -> operator(input, profiled, Map.of())).toList()));
    if (profiled) {
      // Drivers need both numbers. Nothing here counts reads of the store.
      operator.putAll(Map.of("rows", requireNonNullElse(node.actual(), 0L), "dbHits", 0));
      arguments.put("Rows", requireNonNullElse(node.actual(), 0L));
    }
    return operator;
  }

  private static Map<String, String> warning(UnknownNames.Warning warning) {
    String code =
        warning.isLabel()
            ? "UnknownLabelWarning"
            : warning.isType() ? "UnknownRelationshipTypeWarning" : "UnknownPropertyKeyWarning";
    return notification(code, "WARNING", "UNRECOGNIZED", warning.text());
  }

  private static Map<String, String> notification(
      String code, String severity, String category, String text) {
    return Map.of(
        "code",
        "Neo.ClientNotification.Statement." + code,
        "title",
        text,
        "description",
        text,
        "severity",
        severity,
        "category",
        category);
  }

  private static boolean isWanted(
      Map<String, String> notification, Map<String, @Nullable Object> options) {
    Object least = options.get(SEVERITY);
    return !"OFF".equals(least)
        && (!"WARNING".equals(least) || "WARNING".equals(notification.get("severity")))
        && !(options.get(CATEGORIES) instanceof List<?> unwanted
            && unwanted.contains(notification.get("category")));
  }
}
