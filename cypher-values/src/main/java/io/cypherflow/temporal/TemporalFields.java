package io.cypherflow.temporal;

import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalQueries;
import java.util.Locale;

/** The components of dates and times, by their Cypher names. */
public final class TemporalFields {
  private TemporalFields() {}

  /** A component such as {@code year} or {@code timezone}. */
  public static Object get(Temporal value, String name) {
    ZoneId zone = value.query(TemporalQueries.zone());
    String key = name.toLowerCase(Locale.ROOT);
    if (zone != null && key.equals("timezone")) {
      return zone.getId();
    } else if (zone != null && key.equals("offset")) {
      return ZoneOffset.from(value).getId();
    } else if (zone != null && key.equals("offsetminutes")) {
      return value.getLong(ChronoField.OFFSET_SECONDS) / 60;
    } else if (value instanceof ZonedDateTime time && key.equals("epochmillis")) {
      return time.toInstant().toEpochMilli();
    }
    TemporalField field = named(name);
    if (!value.isSupported(field)) {
      throw Errors.argument("A " + Kind.of(value).title() + " has no field `" + name + "`");
    }
    return value.getLong(field);
  }

  static TemporalField named(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "year" -> ChronoField.YEAR;
      case "quarter" -> IsoFields.QUARTER_OF_YEAR;
      case "month" -> ChronoField.MONTH_OF_YEAR;
      case "week" -> IsoFields.WEEK_OF_WEEK_BASED_YEAR;
      case "weekyear" -> IsoFields.WEEK_BASED_YEAR;
      case "day" -> ChronoField.DAY_OF_MONTH;
      case "ordinalday" -> ChronoField.DAY_OF_YEAR;
      case "dayofweek", "weekday" -> ChronoField.DAY_OF_WEEK;
      case "dayofquarter", "quarterday" -> IsoFields.DAY_OF_QUARTER;
      case "hour" -> ChronoField.HOUR_OF_DAY;
      case "minute" -> ChronoField.MINUTE_OF_HOUR;
      case "second" -> ChronoField.SECOND_OF_MINUTE;
      case "millisecond" -> ChronoField.MILLI_OF_SECOND;
      case "microsecond" -> ChronoField.MICRO_OF_SECOND;
      case "nanosecond" -> ChronoField.NANO_OF_SECOND;
      case "offsetseconds" -> ChronoField.OFFSET_SECONDS;
      case "epochseconds" -> ChronoField.INSTANT_SECONDS;
      default -> throw Errors.argument("This date or time has no field `" + name + "`");
    };
  }
}
