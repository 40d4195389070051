package io.cypherflow.csv;

import static java.util.Objects.requireNonNull;

import io.cypherflow.temporal.TemporalParser;
import io.cypherflow.values.Durations;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Points;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The types that a header can name, which are those of Neo4j's import tool and of Neptune's loader.
 */
final class DeclaredTypes {
  private DeclaredTypes() {}

  static boolean isKnown(String type) {
    return scalar(type.toLowerCase(Locale.ROOT).replace("[]", ""), '.') != null;
  }

  /** With a decimal comma, numbers may also have points between their thousands. */
  static ColumnType of(String type, char decimal, char separator, Header.Dialect dialect) {
    boolean neptune = dialect == Header.Dialect.NEPTUNE;
    String scalar = type.replace("[]", "");
    ColumnType.Conversion item =
        neptune && scalar.equals("date")
            ? DeclaredTypes::dateOrTime
            : scalar.startsWith("point{")
                ? text -> Points.parse(text, scalar.substring("point".length()))
                : requireNonNull(scalar(scalar, decimal));
    String mark = String.valueOf(separator);
    // Only Neptune has a way to put the separator in an item.
    Pattern between = Pattern.compile((neptune ? "(?<!\\\\)" : "") + Pattern.quote(mark));
    return new ColumnType(
        "of type " + type,
        type.contains("[]")
            ? text ->
                Arrays.stream(between.split(text, -1))
                    .map(it -> item.apply(it.replace("\\" + mark, mark)))
                    .toList()
            : item,
        switch (type) {
          case "float", "double" -> " If the decimal mark is the cause, name it with --decimal.";

          default ->
              type.contains("[]")
                  ? " If its items are not separated by `" + mark + "`, use --array-delimiter."
                  : "";
        });
  }

  static boolean isFloat(String type) {
    return type.startsWith("float") || type.startsWith("double");
  }

  static boolean isNumber(String type) {
    return isFloat(type) || type.matches("byte|short|int|long");
  }

  private static Object dateOrTime(String text) {
    return TemporalParser.parse(
        text.strip(), text.contains("T") ? Kind.DATE_TIME : Kind.DATE, Instant.EPOCH);
  }

  private static ColumnType.@Nullable Conversion scalar(String type, char decimal) {
    return switch (type) {
      case "string", "char" -> text -> text;
      case "byte", "short", "int", "long" -> text -> Numbers.integer(text.strip(), decimal);
      case "float", "double" -> text -> Numbers.real(text.strip(), decimal);
      case "boolean", "bool" -> DeclaredTypes::truth;
      case "date" -> temporal(Kind.DATE);
      case "localtime" -> temporal(Kind.LOCAL_TIME);
      case "time" -> temporal(Kind.TIME);
      case "localdatetime" -> temporal(Kind.LOCAL_DATE_TIME);
      case "datetime" -> temporal(Kind.DATE_TIME);
      case "duration" -> text -> Durations.parse(text.strip());
      case "point" -> Points::parse;
      default -> null;
    };
  }

  static Boolean truth(String text) {
    if (!text.strip().matches("(?i)true|false")) {
      throw new IllegalArgumentException();
    }
    return Boolean.valueOf(text.strip());
  }

  private static ColumnType.Conversion temporal(Kind kind) {
    return text -> TemporalParser.parse(text.strip(), kind, Instant.EPOCH);
  }
}
