package io.cypherflow.csv;

import io.cypherflow.values.Errors;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.ResolverStyle;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the type that all of a column's fields have. A column is text unless every field is a
 * number, a truth value or a date, so one {@code 007} keeps all its neighbours strings too.
 */
final class Inference {
  /** What exports put where a number or date is missing. */
  private static final Pattern MISSING = Pattern.compile("(?i)n/?a|#n/a|null|none|\\\\N|-");

  private static final Pattern SLASHED_DATE = Pattern.compile("\\d{1,2}/\\d{1,2}/\\d{4}");
  private static final Pattern DATE =
      Pattern.compile("\\d{1,4}[-./ ](\\d{1,2}|[A-Za-z]{3})[-./ ]\\d{1,4}([T ].*)?");

  private static final Pattern WITH_UNIT =
      Pattern.compile("\\p{Sc}\\h?-?\\d[\\d.,]*|-?\\d[\\d.,]*(\\h?[\\p{Sc}%]|\\h\\p{L}{1,3})");

  private enum Guess {
    WITH_POINT("a number"),
    WITH_COMMA("a number"),
    TRUTH("true or false"),
    DAY_FIRST("a date"),
    MONTH_FIRST("a date"),
    LOCAL_DATE_TIME("a date and time"),
    DATE_TIME("a date and time with an offset");

    final String title;

    Guess(String title) {
      this.title = title;
    }

    /** Null if the text is no such value. */
    @Nullable Object parse(String text) {
      if (this == WITH_POINT || this == WITH_COMMA) {
        return Numbers.parse(text, this == WITH_POINT ? '.' : ',');
      } else if (this == TRUTH) {
        return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")
            ? Boolean.valueOf(text)
            : null;
      }
      try {
        return !DATE.matcher(text).matches()
            ? null
            : this == DATE_TIME
                ? ZonedDateTime.parse(text.replaceFirst(" ", "T"))
                : this == LOCAL_DATE_TIME
                    ? LocalDateTime.parse(text.replaceFirst(" ", "T"))
                    : date(text, this == DAY_FIRST);
      } catch (DateTimeException e) {
        return null;
      }
    }
  }

  private static final DateTimeFormatter DAYS =
      strict("[uuuu-MM-dd][uuuu/M/d][d.M.uuuu][d MMM uuuu][d-MMM-uuuu][d/M/uuuu]");
  private static final DateTimeFormatter MONTHS = strict("M/d/uuuu");

  private static final Set<Guess> NUMBERS = EnumSet.of(Guess.WITH_POINT, Guess.WITH_COMMA);

  private final Set<Guess> possible = EnumSet.allOf(Guess.class);
  private long values;
  private long numbers;
  private boolean fractions;
  private boolean onlyWhole = true;
  private boolean onlyWithUnits = true;
  private boolean decimalComma;
  private boolean decimalPoint;

  /** A field that reads differently under the two marks, or the two orders of a date. */
  private @Nullable String twoFaced;

  private String firstText = "";

  /** Whether that first text is a number with more digits than a float holds. */
  private boolean tooLong;

  private static DateTimeFormatter strict(String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH)
        .withResolverStyle(ResolverStyle.STRICT);
  }

  private static LocalDate date(String text, boolean dayFirst) {
    return LocalDate.parse(text, !dayFirst && SLASHED_DATE.matcher(text).matches() ? MONTHS : DAYS);
  }

  void add(String text, long line, String file) {
    if (text.isEmpty() || (text.length() <= 4 && MISSING.matcher(text).matches())) {
      return;
    }
    values++;
    onlyWithUnits = onlyWithUnits && WITH_UNIT.matcher(text).matches();
    if (text.charAt(0) > '9' && text.length() > "infinity".length()) {
      possible.clear();
    } else if (possible.equals(NUMBERS) && isSmallInteger(text)) {
      // The usual case, in which narrowing would find nothing new.
      numbers++;
    } else {
      narrow(text);
    }
    if (possible.isEmpty() && firstText.isEmpty()) {
      tooLong = Numbers.isTooLong(text);
      firstText = "line " + line + " of " + file + " has `" + Errors.shorten(text, 40) + "`";
    }
  }

  private static boolean isSmallInteger(String text) {
    boolean digits = text.length() <= 18 && text.charAt(0) != '0';
    for (int i = 0; digits && i < text.length(); i++) {
      digits = text.charAt(i) >= '0' && text.charAt(i) <= '9';
    }
    return digits;
  }

  private void narrow(String text) {
    Map<Guess, Object> read = new EnumMap<>(Guess.class);
    possible.forEach(guess -> read.computeIfAbsent(guess, it -> it.parse(text)));
    possible.retainAll(read.keySet());
    Object point =
        read.containsKey(Guess.WITH_POINT)
            ? read.get(Guess.WITH_POINT)
            : Guess.WITH_POINT.parse(text);
    numbers += point != null || text.chars().allMatch(c -> c >= '0' && c <= '9') ? 1 : 0;
    onlyWhole &= point instanceof Number number && Numbers.whole(number) != null;
    decimalComma |= point == null && read.get(Guess.WITH_COMMA) instanceof Double;
    decimalPoint |= point instanceof Double && Guess.WITH_COMMA.parse(text) == null;
    fractions |=
        read.get(Guess.WITH_POINT) instanceof Double
            || read.get(Guess.WITH_COMMA) instanceof Double;
    if (twoFaced == null && new HashSet<>(read.values()).size() > 1) {
      twoFaced = text;
    }
  }

  /** Whether the column can only be numbers with this decimal mark. */
  boolean shows(char decimal) {
    return decimal == ','
        ? decimalComma && possible.contains(Guess.WITH_COMMA)
        : decimalPoint && possible.contains(Guess.WITH_POINT);
  }

  /** What a user may not expect of the column, as the end of a sentence. */
  @Nullable String doubt(String key) {
    if (possible.contains(Guess.WITH_POINT) && onlyWhole && decimalPoint) {
      return "is read as floats, though all its numbers are whole. For integers, write `"
          + key
          + ":long` in the header.";
    } else if (tooLong) {
      return "is read as text, because a float would lose digits: "
          + firstText
          + ". For floats, write `"
          + key
          + ":double` in the header.";
    } else if (possible.isEmpty() && onlyWithUnits) {
      return "is read as text, because its numbers have a unit: " + firstText + ".";
    }
    // A column that has only digits is one of codes, such as 007.
    return possible.isEmpty() && numbers < values && 2 * numbers >= values
        ? "is read as text, though it has mostly numbers: " + firstText + "."
        : null;
  }

  /**
   * The type.
   *
   * @param decimal the mark that the user or the file's other columns speak for
   */
  ColumnType type(String key, @Nullable Character decimal, char delimiter, CsvOptions given) {
    Set<Guess> left = EnumSet.copyOf(possible);
    Boolean dayFirst = given.dayFirst();
    if (Objects.equals(given.decimal(), '.')) {
      left.remove(Guess.WITH_COMMA);
    }
    if (left.contains(Guess.WITH_POINT) && left.contains(Guess.WITH_COMMA)) {
      boolean usual = twoFaced == null || (twoFaced.contains(".") && delimiter != ';');
      // Between commas, a quoted "4,5" may as well be a list, so it does not outvote a point.
      boolean outvoted =
          given.decimal() == null
              && Objects.equals(decimal, ',')
              && delimiter == ','
              && isTwoFacedWith('.');
      if ((decimal == null && !usual) || outvoted) {
        return ambiguousMark();
      }
      left.remove(decimal != null && decimal == ',' ? Guess.WITH_POINT : Guess.WITH_COMMA);
    } else if (!decimalComma && (decimal == null || decimal != ',')) {
      // With no decimal comma in sight, 192.168.100.200 is no number.
      left.remove(Guess.WITH_COMMA);
    }
    if (left.contains(Guess.DAY_FIRST) && left.contains(Guess.MONTH_FIRST)) {
      if (dayFirst == null && twoFaced != null) {
        return ambiguous("Say which comes first, with --dates day-first or --dates month-first.");
      }
      left.remove(Boolean.FALSE.equals(dayFirst) ? Guess.DAY_FIRST : Guess.MONTH_FIRST);
    }
    if (left.isEmpty() || values == 0) {
      return ColumnType.TEXT;
    }
    Guess guess = left.iterator().next();
    boolean real =
        fractions
            && !(twoFaced != null
                && !decimalComma
                && !decimalPoint
                && guess.parse(twoFaced) instanceof Long);
    return new ColumnType(
        guess.title + ", as the fields at the start of the file are",
        text -> convert(guess, text, real),
        " To read the column as text, write `" + key + ":string` in the header.");
  }

  private static @Nullable Object convert(Guess guess, String text, boolean real) {
    Object value = guess.parse(text.strip());
    if (value == null && !MISSING.matcher(text.strip()).matches()) {
      throw new IllegalArgumentException();
    }
    Long whole =
        real && value instanceof Long integer ? Numbers.whole(integer.doubleValue()) : null;
    return whole == null ? value : (Object) whole.doubleValue();
  }

  /** Whether either mark could be the decimal one, and this is the one that the fields have. */
  boolean isTwoFacedWith(char mark) {
    return twoFaced != null
        && twoFaced.indexOf(mark) >= 0
        && possible.containsAll(List.of(Guess.WITH_POINT, Guess.WITH_COMMA));
  }

  ColumnType ambiguousMark() {
    return ambiguous("Say which mark is the decimal one, with --decimal point or --decimal comma.");
  }

  /** It fails only the queries that read the column. */
  private ColumnType ambiguous(String advice) {
    return new ColumnType(
        "clear",
        text -> {
          throw new IllegalArgumentException();
        },
        " The column's `" + twoFaced + "` can be read in two ways. " + advice);
  }
}
