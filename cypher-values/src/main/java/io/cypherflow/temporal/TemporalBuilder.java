package io.cypherflow.temporal;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalField;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Builds a date or time from a map of fields, such as {@code {date: d, hour: 12}}. */
public final class TemporalBuilder {
  /** The four ways to name a day, each from its largest field to its smallest. */
  private static final List<List<String>> CALENDARS =
      List.of(
          List.of("year", "week", "dayOfWeek"),
          List.of("year", "quarter", "dayOfQuarter"),
          List.of("year", "ordinalDay"),
          List.of("year", "month", "day"));

  private static final List<String> CLOCK = List.of("hour", "minute", "second");

  /** The fields not yet used. Whatever is left at the end does not belong. */
  private final Map<String, @Nullable Object> fields = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  public TemporalBuilder(Map<String, ?> fields) {
    this.fields.putAll(fields);
  }

  public Temporal build(Kind kind, Instant now) {
    ZoneId zone = zone();
    if (fields.isEmpty() && zone != null) {
      return Moment.of(now.atZone(zone)).to(kind, now);
    }
    Instant epoch = kind == Kind.DATE_TIME ? epoch() : null;
    if (epoch != null) {
      fields.put("datetime", epoch.atZone(requireNonNullElse(zone, ZoneOffset.UTC)));
    }
    Moment both = selected("datetime", null);
    Moment day = hasDate(kind) ? selected("date", both) : null;
    Moment clock = kind == Kind.DATE ? null : selected("time", both);
    LocalDate date = hasDate(kind) ? date(day == null ? null : day.requiredDate()) : null;
    LocalTime time =
        kind == Kind.DATE ? null : time(clock == null ? null : clock.requiredTime(), 0);
    refuseLeftovers(kind, zone);
    if (clock == null || clock.zone() == null) {
      return new Moment(date, time, zone, null).to(kind, now);
    }
    Temporal value = new Moment(date, time, clock.zone(), clock.offset()).to(kind, now);
    if (zone != null && value instanceof ZonedDateTime zoned) {
      return zoned.withZoneSameInstant(zone);
    } else if (zone != null && value instanceof OffsetTime offsetTime) {
      return offsetTime.withOffsetSameInstant(zone.getRules().getOffset(now));
    }
    return value;
  }

  /** Cuts a value down to the unit, then sets the fields. A new zone keeps the local time. */
  public Temporal truncate(Kind kind, String unit, Temporal value, Instant now) {
    Moment start = Moment.of(value);
    String name = unit.toLowerCase(Locale.ROOT);
    ChronoUnit timeUnit = Truncation.timeUnit(name);
    LocalDate day = timeUnit == null ? Truncation.date(start.requiredDate(), name) : start.date();
    LocalTime clock =
        timeUnit == null || (timeUnit == ChronoUnit.DAYS && start.time() == null)
            ? LocalTime.MIDNIGHT
            : start.requiredTime().truncatedTo(timeUnit);
    ZoneId zone = zone();
    LocalDate date = hasDate(kind) && day != null ? date(day) : null;
    LocalTime time = kind == Kind.DATE ? null : time(clock, clock.get(ChronoField.NANO_OF_SECOND));
    refuseLeftovers(kind, zone);
    return zone == null
        ? new Moment(date, time, start.zone(), start.offset()).to(kind, now)
        : new Moment(date, time, zone, null).to(kind, now);
  }

  LocalDate date(@Nullable LocalDate base) {
    List<String> calendar =
        CALENDARS.stream()
            .filter(names -> names.stream().skip(1).anyMatch(fields::containsKey))
            .findFirst()
            .orElse(CALENDARS.get(CALENDARS.size() - 1));
    boolean byWeek = calendar.contains("week");
    if (base == null) {
      requireInOrder(calendar);
      if (!fields.containsKey("year")) {
        throw Errors.argument("A date needs the field `year`");
      }
    }
    // The first day of 2001 is a Monday, so it is the first in every calendar.
    LocalDate date = base == null ? LocalDate.of(2001, 1, 1) : base;
    for (String name : calendar) {
      if (fields.containsKey(name)) {
        TemporalField field =
            TemporalFields.named(byWeek && name.equals("year") ? "weekYear" : name);
        date = date.with(field, date.range(field).checkValidValue(integer(name), field));
      }
    }
    return date;
  }

  private LocalTime time(@Nullable LocalTime base, int keptNanos) {
    if (base == null) {
      requireInOrder(CLOCK);
    }
    LocalTime time = base == null ? LocalTime.MIDNIGHT : base;
    for (String name : CLOCK) {
      if (fields.containsKey(name)) {
        time = time.with(TemporalFields.named(name), integer(name));
      }
    }
    long nanos = keptNanos;
    long room = 1_000_000_000;
    long size = 1_000_000;
    for (String name : List.of("millisecond", "microsecond", "nanosecond")) {
      if (fields.containsKey(name)) {
        long amount = integer(name);
        if (amount < 0 || amount >= room / size) {
          throw Errors.argument("The field `" + name + "` must be from 0 to " + (room / size - 1));
        }
        nanos += amount * size;
        room = size;
        time = time.with(ChronoField.NANO_OF_SECOND, nanos);
      }
      size /= 1000;
    }
    return time;
  }

  private void requireInOrder(List<String> names) {
    for (int i = 1; i < names.size(); i++) {
      if (fields.containsKey(names.get(i)) && !fields.containsKey(names.get(i - 1))) {
        throw Errors.argument("`" + names.get(i) + "` needs the field `" + names.get(i - 1) + "`");
      }
    }
  }

  private @Nullable Instant epoch() {
    if (fields.containsKey("epochMillis")) {
      return Instant.ofEpochMilli(integer("epochMillis"));
    }
    return fields.containsKey("epochSeconds")
        ? Instant.ofEpochSecond(integer("epochSeconds"))
        : null;
  }

  private @Nullable ZoneId zone() {
    return fields.containsKey("timezone")
        ? Zones.named(take("timezone", String.class, "a string"))
        : null;
  }

  private @Nullable Moment selected(String name, @Nullable Moment otherwise) {
    return fields.containsKey(name)
        ? Moment.of(take(name, Temporal.class, "a date or time"))
        : otherwise;
  }

  private long integer(String name) {
    return take(name, Long.class, "an integer");
  }

  private <T> T take(String name, Class<T> type, String wanted) {
    Object value = fields.remove(name);
    if (!type.isInstance(value)) {
      throw Errors.expected("The field `" + name + "`", wanted, value);
    }
    return type.cast(value);
  }

  private void refuseLeftovers(Kind kind, @Nullable ZoneId zone) {
    if (zone != null && kind != Kind.TIME && kind != Kind.DATE_TIME) {
      fields.put("timezone", zone);
    }
    if (!fields.isEmpty()) {
      throw Errors.argument("This " + kind.title() + " cannot take the fields " + fields.keySet());
    }
  }

  private static boolean hasDate(Kind kind) {
    return kind != Kind.TIME && kind != Kind.LOCAL_TIME;
  }
}
