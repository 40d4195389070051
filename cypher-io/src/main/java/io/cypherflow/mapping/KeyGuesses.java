package io.cypherflow.mapping;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Guesses the keys and references of some tables from their names, and keeps those that their
 * values bear out.
 */
final class KeyGuesses {
  /**
   * Of a column's sampled values, so many must be found, where its name speaks for a reference and
   * where it does not.
   */
  private static final double NAMED_SHARE = 0.6;

  private static final double UNNAMED_SHARE = 0.95;

  /**
   * A column that refers to a unique one.
   *
   * @param share of its sampled values that were found there
   * @param evidence how much the names speak for it
   * @param rivals the other tables that fit as well
   */
  record Link(
      String column,
      TableProfile target,
      String referenced,
      double share,
      int evidence,
      List<TableProfile> rivals) {}

  private final List<TableProfile> tables;
  private final Map<TableProfile, String> keys = new HashMap<>();
  private final Map<TableProfile, List<Link>> links = new HashMap<>();

  KeyGuesses(List<TableProfile> tables) {
    this.tables = tables;
    Set<Object> sought = new HashSet<>();
    tables.forEach(table -> table.samples.values().forEach(sought::addAll));
    for (TableProfile table : tables) {
      table.check(sought);
      table.unique.keySet().stream()
          .filter(column -> !table.withNulls.contains(column) && keyRank(table, column) > 0)
          .max(Comparator.comparingInt(column -> keyRank(table, column)))
          .ifPresent(key -> keys.put(table, key));
    }
    tables.forEach(
        table ->
            links.put(
                table,
                table.samples.keySet().stream()
                    .flatMap(column -> best(table, column).stream())
                    .toList()));
    for (TableProfile table : tables) {
      // The first of two references may be unique by chance.
      if (linksOf(table).size() > 1
          && !isReferredTo(table)
          && linksOf(table).stream().anyMatch(link -> link.column.equals(keys.get(table)))) {
        keys.remove(table);
      }
    }
  }

  @Nullable String keyOf(TableProfile table) {
    return keys.get(table);
  }

  List<Link> linksOf(TableProfile table) {
    return requireNonNull(links.get(table));
  }

  boolean isReferredTo(TableProfile table) {
    return links.values().stream()
        .flatMap(List::stream)
        .anyMatch(link -> link.target.equals(table));
  }

  private int keyRank(TableProfile table, String column) {
    if (ColumnNames.words(column).equals(List.of("id"))) {
      return 4;
    }
    if (ColumnNames.names(column, table.name)) {
      return 3;
    }
    boolean first = table.columns.indexOf(column) == 0;
    boolean foreign = tables.stream().anyMatch(other -> ColumnNames.names(column, other.name));
    return first && (ColumnNames.isKeyLike(column) || !ColumnNames.isReferenceLike(column))
        ? 2
        : !foreign && ColumnNames.isKeyLike(column) && !ColumnNames.isReferenceLike(column) ? 1 : 0;
  }

  private Optional<Link> best(TableProfile table, String column) {
    List<Link> fitting = new ArrayList<>();
    for (TableProfile target : tables.stream().filter(keys::containsKey).toList()) {
      target
          .unique
          .keySet()
          .forEach(
              referenced ->
                  Stream.ofNullable(link(table, column, target, referenced)).forEach(fitting::add));
    }
    // Small integers are found in every large table, so the smallest that has them is the
    // likeliest.
    return fitting.stream()
        .max(
            Comparator.comparingInt(Link::evidence)
                .thenComparingDouble(Link::share)
                .thenComparingLong(link -> -link.target.rows))
        .map(
            best ->
                new Link(
                    column,
                    best.target,
                    best.referenced,
                    best.share,
                    best.evidence,
                    fitting.stream()
                        .filter(
                            other ->
                                other.evidence == best.evidence
                                    && other.share == best.share
                                    && !other.target.equals(best.target))
                        .map(Link::target)
                        .distinct()
                        .toList()));
  }

  private @Nullable Link link(
      TableProfile table, String column, TableProfile target, String referenced) {
    Set<Object> values = requireNonNull(table.samples.get(column));
    double share =
        values.stream().filter(requireNonNull(target.unique.get(referenced))::contains).count()
            / (double) values.size();
    boolean toKey = referenced.equals(keys.get(target));
    boolean own = table.equals(target);
    boolean texts = values.stream().anyMatch(String.class::isInstance);
    boolean named =
        ColumnNames.names(column, target.name)
            || (toKey
                && ColumnNames.same(column, referenced)
                && !ColumnNames.names(column, table.name));
    int evidence =
        named || (own && ColumnNames.pointsUpwards(column))
            ? 2
            : !own && ColumnNames.isReferenceLike(column) ? 1 : 0;
    // A key refers to another table only if it is called after that one.
    boolean isOwnKey =
        column.equals(keys.get(table))
            && (ColumnNames.names(column, table.name) || !ColumnNames.names(column, target.name));
    if (isOwnKey || (own && column.equals(referenced)) || (!toKey && !texts)) {
      return null;
    }
    // Small integers are found in any table, so a name like `userId` must not stand for a film.
    if (!texts && evidence < 2 && !ColumnNames.isRole(column)) {
      return null;
    }
    boolean fits =
        evidence > 0
            ? share >= NAMED_SHARE
            : texts
                && !own
                && values.size() > 2
                && share >= UNNAMED_SHARE
                && !table.unique.containsKey(column);
    return fits ? new Link(column, target, referenced, share, evidence, List.of()) : null;
  }
}
