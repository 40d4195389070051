package io.cypherflow.temporal;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.CypherException;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Literals;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalQueries;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the ISO 8601 forms of dates and times, with or without separators. */
public final class TemporalParser {
  private static final Pattern DATE =
      Pattern.compile(
          "(?<year>\\d{4}|[-+]\\d{1,9})(?:-?(?:"
              + "(?<month>\\d\\d)(?:-?(?<day>\\d\\d))?"
              + "|(?<ordinalDay>\\d{3})"
              + "|W(?<week>\\d\\d)(?:-?(?<dayOfWeek>\\d))?"
              + "|Q(?<quarter>\\d)(?:-?(?<dayOfQuarter>\\d\\d))?))?");
  private static final Pattern SHORT_DATE = Pattern.compile("(\\d{4})-(\\d\\d?)-(\\d\\d?)");
  private static final List<String> DATE_FIELDS =
      List.of("year", "month", "day", "ordinalDay", "week", "dayOfWeek", "quarter", "dayOfQuarter");
  private static final Pattern TIME =
      Pattern.compile(
          "T?(\\d\\d?)(?::?(\\d\\d)(?::?(\\d\\d)(?:[.,](\\d{1,9}))?)?)?"
              + "(?<offset>[Zz]|[-+]\\d\\d(?::?\\d\\d){0,2})?(?:\\[(?<zone>[^]]+)])?");

  private TemporalParser() {}

  public static Temporal parse(String text, Kind kind, Instant now) {
    boolean timeOnly = kind == Kind.TIME || kind == Kind.LOCAL_TIME;
    int split = timeOnly ? 0 : text.indexOf('T');
    LocalDate date = timeOnly ? null : date(split < 0 ? text : text.substring(0, split));
    if (date != null && split < 0) {
      return new Moment(date, null, null, null).to(kind, now);
    }
    Matcher time = TIME.matcher(text.substring(Math.max(split, 0)));
    if (kind == Kind.DATE || (date == null && !timeOnly) || !time.matches()) {
      throw unreadable(text, kind);
    }
    ZoneOffset offset =
        time.group("offset") == null ? null : (ZoneOffset) Zones.named(time.group("offset"));
    ZoneId zone = time.group("zone") == null ? offset : Zones.named(time.group("zone"));
    if (zone != null && kind != Kind.TIME && kind != Kind.DATE_TIME) {
      throw unreadable(text, kind);
    }
    Temporal value = new Moment(date, time(time), zone, offset).to(kind, now);
    if (offset != null && !offset.equals(value.query(TemporalQueries.offset()))) {
      throw Errors.argument("The offset and the time zone of " + Literals.of(text) + " disagree");
    }
    return value;
  }

  private static @Nullable LocalDate date(String text) {
    Matcher match = SHORT_DATE.matcher(text);
    if (match.matches()) {
      return LocalDate.of(number(match, 1), number(match, 2), number(match, 3));
    } else if (!match.usePattern(DATE).matches()) {
      return null;
    }
    Map<String, Object> fields = new HashMap<>();
    for (String field : DATE_FIELDS) {
      if (match.group(field) != null) {
        fields.put(field, Long.parseLong(match.group(field)));
      }
    }
    return new TemporalBuilder(fields).date(null);
  }

  private static LocalTime time(Matcher match) {
    String nanos = (requireNonNullElse(match.group(4), "") + "000000000").substring(0, 9);
    return LocalTime.of(
        number(match, 1), number(match, 2), number(match, 3), Integer.parseInt(nanos));
  }

  private static int number(Matcher match, int group) {
    return match.group(group) == null ? 0 : Integer.parseInt(match.group(group));
  }

  private static CypherException unreadable(String text, Kind kind) {
    return Errors.argument("Cannot read " + Literals.of(text) + " as a " + kind.title());
  }
}
