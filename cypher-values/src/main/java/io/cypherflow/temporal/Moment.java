package io.cypherflow.temporal;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.CypherDuration;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalQueries;
import org.jspecify.annotations.Nullable;

/**
 * The parts that a date or time has. All five temporal types are converted through it.
 *
 * @param offset picks one of the two readings of a local time that a zone's clock shows twice
 */
public record Moment(
    @Nullable LocalDate date,
    @Nullable LocalTime time,
    @Nullable ZoneId zone,
    @Nullable ZoneOffset offset) {

  public static Moment of(Temporal value) {
    return new Moment(
        value.query(TemporalQueries.localDate()),
        value.query(TemporalQueries.localTime()),
        value.query(TemporalQueries.zone()),
        value.query(TemporalQueries.offset()));
  }

  /** A value of the given kind. A missing time is midnight and a missing zone is UTC. */
  public Temporal to(Kind kind, Instant now) {
    return switch (kind) {
      case DATE -> requiredDate();
      case LOCAL_TIME -> requiredTime();
      case TIME -> requiredTime().atOffset(offsetAt(now));
      case LOCAL_DATE_TIME -> local();
      default -> zoned();
    };
  }

  ZonedDateTime zoned() {
    return ZonedDateTime.ofLocal(local(), requireNonNullElse(zone, ZoneOffset.UTC), offset);
  }

  private LocalDateTime local() {
    return requiredDate().atTime(requireNonNullElse(time, LocalTime.MIDNIGHT));
  }

  private ZoneOffset offsetAt(Instant now) {
    if (offset != null) {
      return offset;
    }
    return zone == null ? ZoneOffset.UTC : zone.getRules().getOffset(now);
  }

  LocalDate requiredDate() {
    if (date == null) {
      throw Errors.argument("A date is needed, but the value has none");
    }
    return date;
  }

  LocalTime requiredTime() {
    if (time == null) {
      throw Errors.argument("A time of day is needed, but the value has none");
    }
    return time;
  }

  /** The duration up to {@code end}, in the largest units first or in the one unit given. */
  public CypherDuration until(Moment end, @Nullable ChronoUnit unit) {
    ZonedDateTime from = completedBy(end);
    ZonedDateTime to = end.completedBy(this);
    boolean dated = date != null && end.date != null;
    long months = 0;
    long days = 0;
    if (dated && (unit == null || unit == ChronoUnit.MONTHS)) {
      months = from.until(to, ChronoUnit.MONTHS);
    }
    if (dated && (unit == null || unit == ChronoUnit.DAYS)) {
      days = from.plusMonths(months).until(to, ChronoUnit.DAYS);
    }
    Duration rest =
        unit == null || unit == ChronoUnit.SECONDS
            ? Duration.between(from.plusMonths(months).plusDays(days), to)
            : Duration.ZERO;
    return new CypherDuration(months, days, rest);
  }

  private ZonedDateTime completedBy(Moment other) {
    LocalDate day = date != null ? date : requireNonNullElse(other.date, LocalDate.EPOCH);
    return new Moment(day, time, zone != null ? zone : other.zone, offset).zoned();
  }
}
