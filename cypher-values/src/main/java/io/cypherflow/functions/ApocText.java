package io.cypherflow.functions;

import static io.cypherflow.functions.ScalarFunction.function;
import static io.cypherflow.values.Type.STRING;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Type;
import java.text.Normalizer;
import java.text.ParseException;
import java.text.SimpleDateFormat;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TimeZone;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.JaroWinklerDistance;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/**
 * The functions of {@code apoc.text} and {@code apoc.date}, with the meaning that APOC gives them.
 */
final class ApocText {
  private static final Map<String, String> UMLAUTS =
      Map.of("Ä", "Ae", "Ö", "Oe", "Ü", "Ue", "ä", "ae", "ö", "oe", "ü", "ue", "ß", "ss");
  private static final Pattern NO_LETTER_OR_DIGIT = Pattern.compile("[^\\p{L}\\p{N}]+");

  /** A distance takes time with the product of the lengths, and cannot be cancelled. */
  private static final int MAX_COMPARED = 1_000_000_000;

  private ApocText() {}

  static List<ScalarFunction> all() {
    return List.of(
        function("apoc.text.join", Type.LIST, STRING)
            .gives(STRING)
            .as(a -> join(a.list(0), a.string(1))),
        function("apoc.text.split", STRING, STRING)
            .optional(Type.INTEGER)
            .gives(Type.listOf(STRING))
            .as(a -> split(a.string(0), a.string(1), a.count() > 2 ? a.integer(2) : 0)),
        function("apoc.text.replace", STRING, STRING, STRING)
            .gives(STRING)
            .as(
                a ->
                    RegexMatch.run(a.string(1), a.string(0), found -> replace(found, a.string(2)))),
        function("apoc.text.regexGroups", STRING, STRING)
            .with(ScalarFunction.Trait.SEES_NULL)
            .gives(Type.listOf(Type.listOf(STRING)))
            .as(
                a ->
                    a.all().contains(null)
                        ? List.of()
                        : RegexMatch.run(a.string(1), a.string(0), ApocText::groups)),
        function("apoc.text.clean", STRING).gives(STRING).as(a -> clean(a.string(0))),
        function("apoc.text.levenshteinDistance", STRING, STRING)
            .gives(Type.INTEGER)
            .as(ApocText::edits),
        function("apoc.text.levenshteinSimilarity", STRING, STRING)
            .gives(Type.FLOAT)
            .as(
                a -> {
                  int longer = Math.max(a.string(0).length(), a.string(1).length());
                  return longer == 0 ? 1.0 : (longer - edits(a)) / (double) longer;
                }),
        function("apoc.text.jaroWinklerDistance", STRING, STRING)
            .gives(Type.FLOAT)
            .as(a -> new JaroWinklerDistance().apply(comparable(a).string(0), a.string(1))),
        function("apoc.text.sorensenDiceSimilarity", STRING, STRING)
            .optional(STRING)
            .gives(Type.FLOAT)
            .as(
                a ->
                    dice(
                        a.string(0),
                        a.string(1),
                        Locale.forLanguageTag(a.count() > 2 ? a.string(2) : "en"))),
        dated("apoc.date.parse", STRING).gives(Type.INTEGER).as(ApocText::parse),
        dated("apoc.date.format", Type.INTEGER).gives(STRING).as(ApocText::format));
  }

  private static String join(List<@Nullable Object> parts, String delimiter) {
    StringJoiner text = new StringJoiner(delimiter);
    for (Object part : parts) {
      if (part != null && !(part instanceof String)) {
        throw Errors.expected("apoc.text.join()", "strings, as toStringList() gives them,", part);
      }
      Limits.checkString(text.add(String.valueOf(part)).length());
    }
    return text.toString();
  }

  /** As {@link String#split(String, int)}, which has no way to stop it or to bound its result. */
  private static List<String> split(String text, String regex, long limit) {
    List<String> parts = new ArrayList<>();
    int rest =
        RegexMatch.run(
            regex,
            text,
            found -> {
              int from = 0;
              while ((limit <= 0 || parts.size() < limit - 1) && found.find()) {
                if (found.end() > 0) {
                  Limits.checkList(parts.size() + 1L);
                  parts.add(text.substring(from, found.start()));
                  from = found.end();
                }
              }
              return from;
            });
    parts.add(text.substring(rest));
    while (limit == 0 && rest > 0 && !parts.isEmpty() && parts.get(parts.size() - 1).isEmpty()) {
      parts.remove(parts.size() - 1);
    }
    return parts;
  }

  private static String replace(Matcher found, String replacement) {
    StringBuilder text = new StringBuilder();
    try {
      while (found.find()) {
        found.appendReplacement(text, replacement);
        Limits.checkString(text.length());
      }
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw Errors.argument(
          "apoc.text.replace() cannot use "
              + Errors.describe(replacement)
              + ": "
              + e.getMessage()
              + ". A $ names a group, and \\\\$ is a dollar sign.");
    }
    return found.appendTail(text).toString();
  }

  private static List<List<@Nullable String>> groups(Matcher found) {
    List<List<@Nullable String>> matches = new ArrayList<>();
    long characters = 0;
    while (found.find()) {
      Limits.checkList((matches.size() + 1L) * (found.groupCount() + 1));
      List<@Nullable String> groups = new ArrayList<>();
      for (int i = 0; i <= found.groupCount(); i++) {
        characters += found.end(i) - found.start(i);
        Limits.checkString(characters);
        groups.add(found.group(i));
      }
      matches.add(groups);
    }
    return matches;
  }

  private static String clean(String text) {
    String spelled = text;
    for (Map.Entry<String, String> umlaut : UMLAUTS.entrySet()) {
      spelled = spelled.replace(umlaut.getKey(), umlaut.getValue());
    }
    return NO_LETTER_OR_DIGIT
        .matcher(Normalizer.normalize(spelled, Normalizer.Form.NFD))
        .replaceAll("")
        .toLowerCase(Locale.ROOT);
  }

  private static Arguments comparable(Arguments texts) {
    if ((long) texts.string(0).length() * texts.string(1).length() > MAX_COMPARED) {
      throw Errors.argument(
          "The lengths of two strings that are compared can multiply to at most "
              + Limits.text(MAX_COMPARED));
    }
    return texts;
  }

  private static long edits(Arguments texts) {
    return LevenshteinDistance.getDefaultInstance()
        .apply(comparable(texts).string(0), texts.string(1));
  }

  /** The share of pairs of adjacent letters, within words, that both texts have. */
  private static double dice(String one, String other, Locale locale) {
    List<List<String>> words =
        Stream.of(one, other)
            .map(text -> List.of(text.trim().toUpperCase(locale).split("\\s+")))
            .toList();
    if (words.get(0).equals(words.get(1))) {
      return 1;
    }
    Map<String, int[]> counts = new HashMap<>();
    for (int side = 0; side < 2; side++) {
      for (String word : words.get(side)) {
        Cancellation.check();
        for (int i = 0; i + 2 <= word.length(); i++) {
          counts.computeIfAbsent(word.substring(i, i + 2), pair -> new int[2])[side]++;
        }
      }
    }
    return 2.0
        * counts.values().stream().mapToLong(both -> Math.min(both[0], both[1])).sum()
        / counts.values().stream().mapToLong(both -> both[0] + both[1]).sum();
  }

  /** After the time come its unit, its pattern and its zone. */
  private static ScalarFunction.Builder dated(String name, Type time) {
    return function(name, time)
        .optional(STRING)
        .optional(STRING)
        .optional(STRING)
        .with(ScalarFunction.Trait.SEES_NULL);
  }

  @SuppressWarnings("JavaUtilDate") // The patterns are those of SimpleDateFormat.
  private static @Nullable Long parse(Arguments arguments) {
    if (arguments.orNull(0) == null || arguments.string(0).isEmpty()) {
      return null;
    }
    SimpleDateFormat pattern = pattern(arguments);
    try {
      return unit(arguments)
          .convert(pattern.parse(arguments.string(0)).getTime(), TimeUnit.MILLISECONDS);
    } catch (ParseException e) {
      throw Errors.argument(
          "apoc.date.parse() cannot read "
              + Errors.describe(arguments.get(0))
              + " as "
              + Literals.of(pattern.toPattern()));
    }
  }

  private static @Nullable String format(Arguments arguments) {
    return arguments.orNull(0) == null
        ? null
        : pattern(arguments).format(unit(arguments).toMillis(arguments.integer(0)));
  }

  private static TimeUnit unit(Arguments arguments) {
    String unit = String.valueOf(requireNonNullElse(arguments.orElse(1, "ms"), "ms"));
    return switch (unit.toLowerCase(Locale.ROOT)) {
      case "ms", "milli", "millis", "milliseconds" -> TimeUnit.MILLISECONDS;
      case "s", "second", "seconds" -> TimeUnit.SECONDS;
      case "m", "minute", "minutes" -> TimeUnit.MINUTES;
      case "h", "hour", "hours" -> TimeUnit.HOURS;
      case "d", "day", "days" -> TimeUnit.DAYS;
      default ->
          throw Errors.argument(
              Literals.of(unit) + " is no unit of time. Use 'ms', 's', 'm', 'h' or 'd'.");
    };
  }

  /** Names of months are English and times are in UTC, so that all machines agree. */
  private static SimpleDateFormat pattern(Arguments arguments) {
    String text =
        arguments.orElse(2, "") instanceof String given && !given.isEmpty()
            ? given
            : "yyyy-MM-dd HH:mm:ss";
    String zone =
        arguments.orElse(3, "") instanceof String given && !given.isEmpty() ? given : "UTC";
    try {
      SimpleDateFormat pattern = new SimpleDateFormat(text, Locale.ENGLISH);
      pattern.setTimeZone(TimeZone.getTimeZone(ZoneId.of(zone, ZoneId.SHORT_IDS)));
      return pattern;
    } catch (IllegalArgumentException e) {
      throw Errors.argument(Literals.of(text) + " is no pattern of a date: " + e.getMessage());
    }
  }
}
