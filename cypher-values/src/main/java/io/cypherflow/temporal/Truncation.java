package io.cypherflow.temporal;

import io.cypherflow.values.Errors;
import io.cypherflow.values.Literals;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import org.jspecify.annotations.Nullable;

/** The units that {@code truncate} knows. */
final class Truncation {
  private Truncation() {}

  /** The unit if it is a day or less, else null. */
  static @Nullable ChronoUnit timeUnit(String unit) {
    return switch (unit) {
      case "day" -> ChronoUnit.DAYS;
      case "hour" -> ChronoUnit.HOURS;
      case "minute" -> ChronoUnit.MINUTES;
      case "second" -> ChronoUnit.SECONDS;
      case "millisecond" -> ChronoUnit.MILLIS;
      case "microsecond" -> ChronoUnit.MICROS;
      default -> null;
    };
  }

  static LocalDate date(LocalDate date, String unit) {
    return switch (unit) {
      case "millennium" -> firstDay(date, 1000);
      case "century" -> firstDay(date, 100);
      case "decade" -> firstDay(date, 10);
      case "year" -> firstDay(date, 1);
      case "weekyear" -> date.with(IsoFields.WEEK_OF_WEEK_BASED_YEAR, 1).with(DayOfWeek.MONDAY);
      case "quarter" -> date.with(IsoFields.DAY_OF_QUARTER, 1);
      case "month" -> date.withDayOfMonth(1);
      case "week" -> date.with(DayOfWeek.MONDAY);
      default -> throw Errors.argument("Cannot truncate to the unknown unit " + Literals.of(unit));
    };
  }

  private static LocalDate firstDay(LocalDate date, int years) {
    return LocalDate.of(Math.floorDiv(date.getYear(), years) * years, 1, 1);
  }
}
