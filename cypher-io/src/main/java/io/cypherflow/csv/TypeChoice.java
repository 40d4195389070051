package io.cypherflow.csv;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Gives each column of a table its type.
 *
 * @param guesses what the fields of each column look like, in all parts
 * @param file any of those parts
 */
record TypeChoice(Map<Header.Column, Inference> guesses, CsvFile file, CsvOptions options) {
  List<ColumnType> of(Header header) {
    Character shown = mark(column -> isInferred(column) || DeclaredTypes.isNumber(column.type()));
    Character declared = mark(column -> DeclaredTypes.isNumber(column.type()));
    return header.columns().stream()
        .map(
            column -> {
              Inference guess = requireNonNull(guesses.get(column));
              if (!column.type().isEmpty()) {
                return declared(
                    column,
                    guess,
                    DeclaredTypes.isFloat(column.type()) && !guess.isTwoFacedWith(',')
                        ? declared
                        : shown,
                    header);
              }
              return header.neo4j()
                  ? ColumnType.TEXT
                  : guess.type(name(column), shown, file.spelling().delimiter(), options);
            })
        .toList();
  }

  /**
   * A declared float with a point loses it only to {@code --decimal}, or to the commas of declared
   * numbers.
   */
  private ColumnType declared(
      Header.Column column, Inference guess, @Nullable Character others, Header header) {
    Character mark =
        options.decimal() != null
            ? options.decimal()
            : guess.shows(',') ? (Character) ',' : guess.shows('.') ? (Character) '.' : others;
    if (mark == null && DeclaredTypes.isFloat(column.type()) && guess.isTwoFacedWith(',')) {
      return guess.ambiguousMark();
    }
    return DeclaredTypes.of(
        column.type(), requireNonNullElse(mark, '.'), options.itemSeparator(), header.dialect());
  }

  /** The decimal mark that the user, or else all of these columns, speak for. */
  private @Nullable Character mark(Predicate<Header.Column> counts) {
    List<Inference> numbers = guesses.keySet().stream().filter(counts).map(guesses::get).toList();
    boolean comma = numbers.stream().anyMatch(it -> it.shows(','));
    return options.decimal() != null || comma == numbers.stream().anyMatch(it -> it.shows('.'))
        ? options.decimal()
        : (Character) (comma ? ',' : '.');
  }

  private boolean isInferred(Header.Column column) {
    return column.type().isEmpty()
        && !file.header().neo4j()
        && column.role() != Header.Role.LABEL
        && column.role() != Header.Role.IGNORED;
  }

  /** What a user may not expect of the table. */
  List<String> doubts(String table) {
    List<String> doubts = new ArrayList<>();
    guesses.forEach(
        (column, guess) -> {
          String doubt = isInferred(column) ? guess.doubt(name(column)) : null;
          if (file.header().neo4j() && column.type().isEmpty() && name(column).contains(":")) {
            doubt = "is read as text under that whole name, since no known type follows its colon.";
          }
          if (doubt != null) {
            doubts.add("Column `" + name(column) + "` of " + table + " " + doubt);
          }
        });
    return doubts;
  }

  private static String name(Header.Column column) {
    return requireNonNullElse(column.key(), column.role().name().toLowerCase(Locale.ROOT));
  }
}
