package io.cypherflow.functions;

import static io.cypherflow.functions.ScalarFunction.Trait.CLOCKED;
import static io.cypherflow.functions.ScalarFunction.function;
import static io.cypherflow.values.Type.DURATION;
import static io.cypherflow.values.Type.INSTANT;
import static io.cypherflow.values.Type.INTEGER;
import static io.cypherflow.values.Type.STRING;

import io.cypherflow.temporal.Moment;
import io.cypherflow.temporal.TemporalBuilder;
import io.cypherflow.temporal.TemporalParser;
import io.cypherflow.values.Durations;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The functions that make dates, times and durations. The default time zone is UTC. */
final class TemporalFunctions {
  private static final Type DATE_TIME = Type.of(Kind.DATE_TIME);

  private TemporalFunctions() {}

  static List<ScalarFunction> all() {
    List<ScalarFunction> all = new ArrayList<>();
    addFamily(all, "date", Kind.DATE);
    addFamily(all, "time", Kind.TIME);
    addFamily(all, "localtime", Kind.LOCAL_TIME);
    addFamily(all, "datetime", Kind.DATE_TIME);
    addFamily(all, "localdatetime", Kind.LOCAL_DATE_TIME);
    Collections.addAll(
        all,
        clocked("timestamp").gives(INTEGER).as(a -> now(a).toEpochMilli()),
        function("datetime.fromepoch", INTEGER, INTEGER)
            .gives(DATE_TIME)
            .as(a -> Instant.ofEpochSecond(a.integer(0), a.integer(1)).atZone(ZoneOffset.UTC)),
        function("datetime.fromepochmillis", INTEGER)
            .gives(DATE_TIME)
            .as(a -> Instant.ofEpochMilli(a.integer(0)).atZone(ZoneOffset.UTC)),
        function("duration", STRING.or(Type.MAP).or(DURATION))
            .gives(DURATION)
            .as(a -> duration(a.get(0))),
        between("duration.between", null),
        between("duration.inMonths", ChronoUnit.MONTHS),
        between("duration.inDays", ChronoUnit.DAYS),
        between("duration.inSeconds", ChronoUnit.SECONDS));
    return all;
  }

  private static void addFamily(List<ScalarFunction> all, String name, Kind kind) {
    Type type = Type.of(kind);
    all.add(
        clocked(name)
            .optional(STRING.or(Type.MAP).or(INSTANT))
            .gives(type)
            .as(a -> create(kind, a.get(a.count() - 1), now(a))));
    all.add(
        function(name + ".truncate", DATE_TIME, STRING, INSTANT)
            .optional(Type.MAP)
            .with(CLOCKED)
            .gives(type)
            .as(
                a ->
                    new TemporalBuilder(a.count() > 3 ? a.map(3) : Map.of())
                        .truncate(kind, a.string(1), (Temporal) a.get(2), now(a))));
    for (String clock : List.of(".transaction", ".statement")) {
      all.add(clocked(name + clock).optional(STRING).gives(type).as(a -> read(kind, now(a), a)));
    }
    all.add(
        clocked(name + ".realtime")
            .optional(STRING)
            .with(ScalarFunction.Trait.RANDOM)
            .gives(type)
            .as(a -> read(kind, Instant.now(), a)));
  }

  private static ScalarFunction.Builder clocked(String name) {
    return function(name, DATE_TIME).with(CLOCKED);
  }

  private static Instant now(Arguments arguments) {
    return ((ZonedDateTime) arguments.get(0)).toInstant();
  }

  private static Temporal read(Kind kind, Instant clock, Arguments arguments) {
    return create(kind, Map.of("timezone", arguments.count() > 1 ? arguments.get(1) : "Z"), clock);
  }

  private static Temporal create(Kind kind, Object source, Instant now) {
    if (source instanceof String text) {
      return TemporalParser.parse(text, kind, now);
    } else if (source instanceof Temporal other) {
      return Moment.of(other).to(kind, now);
    }
    return new TemporalBuilder(Values.map(source)).build(kind, now);
  }

  private static Object duration(Object source) {
    if (source instanceof String text) {
      return Durations.parse(text);
    }
    return source instanceof Map ? Durations.of(Values.map(source)) : source;
  }

  private static ScalarFunction between(String name, @Nullable ChronoUnit unit) {
    return function(name, INSTANT, INSTANT)
        .gives(DURATION)
        .as(a -> Moment.of((Temporal) a.get(0)).until(Moment.of((Temporal) a.get(1)), unit));
  }
}
