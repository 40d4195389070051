package io.cypherflow.functions;

import static io.cypherflow.functions.ScalarFunction.function;
import static io.cypherflow.values.Type.INTEGER;
import static io.cypherflow.values.Type.STRING;

import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import io.cypherflow.values.Type;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The string functions. They count code points, not UTF-16 units. */
public final class StringFunctions {
  public static final ScalarFunction RANDOM_UUID =
      function("randomUUID")
          .with(ScalarFunction.Trait.RANDOM)
          .gives(STRING)
          .as(a -> UUID.randomUUID().toString());

  /** What {@code trim(... FROM ...)} removes. */
  public static final ScalarFunction ONE_CHARACTER =
      function("trimCharacter", STRING)
          .gives(STRING)
          .as(
              a -> {
                if (length(a.string(0)) != 1) {
                  throw Errors.argument(
                      "trim() removes one character. For several, use btrim(), ltrim() or rtrim().");
                }
                return a.get(0);
              });

  private StringFunctions() {}

  static List<ScalarFunction> all() {
    return List.of(
        edit("toUpper", a -> a.string(0).toUpperCase(Locale.ROOT)),
        edit("toLower", a -> a.string(0).toLowerCase(Locale.ROOT)),
        edit("upper", a -> a.string(0).toUpperCase(Locale.ROOT)),
        edit("lower", a -> a.string(0).toLowerCase(Locale.ROOT)),
        function("char_length", STRING).gives(INTEGER).as(a -> length(a.string(0))),
        function("character_length", STRING).gives(INTEGER).as(a -> length(a.string(0))),
        function("normalize", STRING)
            .optional(STRING)
            .with(ScalarFunction.Trait.NEVER_FAILS)
            .gives(STRING)
            .as(
                a ->
                    Normalizer.normalize(
                        a.string(0),
                        a.count() > 1
                            ? Normalizer.Form.valueOf(a.string(1))
                            : Normalizer.Form.NFC)),
        trimmer("btrim", true, true),
        edit("trim", a -> a.string(0).strip()),
        trimmer("ltrim", true, false),
        trimmer("rtrim", false, true),
        function("replace", STRING, STRING, STRING)
            .gives(STRING)
            .as(a -> replace(a.string(0), a.string(1), a.string(2))),
        function("substring", STRING, INTEGER)
            .optional(INTEGER)
            .gives(STRING)
            .as(
                a ->
                    substring(
                        a.string(0), size(a, 1), a.count() > 2 ? size(a, 2) : Long.MAX_VALUE)),
        function("left", STRING, INTEGER)
            .gives(STRING)
            .as(a -> substring(a.string(0), 0, size(a, 1))),
        function("right", STRING, INTEGER).gives(STRING).as(a -> right(a.string(0), size(a, 1))),
        function("split", STRING, STRING.or(Type.LIST))
            .gives(Type.listOf(STRING))
            .as(
                a ->
                    split(
                        a.string(0),
                        a.get(1) instanceof List<?> separators
                            ? separators
                            : List.of(a.string(1)))),
        RANDOM_UUID);
  }

  static long length(String text) {
    return text.codePointCount(0, text.length());
  }

  private static ScalarFunction edit(String name, ScalarFunction.Body body) {
    return function(name, STRING).with(ScalarFunction.Trait.NEVER_FAILS).gives(STRING).as(body);
  }

  /** It removes blanks, or else the characters of its second argument. */
  private static ScalarFunction trimmer(String name, boolean start, boolean end) {
    return function(name, STRING)
        .optional(STRING)
        .with(ScalarFunction.Trait.NEVER_FAILS)
        .gives(STRING)
        .as(
            a ->
                trim(
                    a.string(0),
                    start,
                    end,
                    a.count() > 1 ? c -> a.string(1).indexOf(c) >= 0 : Character::isWhitespace));
  }

  private static String trim(String text, boolean start, boolean end, IntPredicate unwanted) {
    int from = 0;
    int to = text.length();
    while (start && from < to && unwanted.test(text.codePointAt(from))) {
      from = text.offsetByCodePoints(from, 1);
    }
    while (end && from < to && unwanted.test(text.codePointBefore(to))) {
      to = text.offsetByCodePoints(to, -1);
    }
    return text.substring(from, to);
  }

  private static long size(Arguments arguments, int index) {
    long size = arguments.integer(index);
    if (size < 0) {
      throw Errors.argument("A position or length in a string cannot be negative, but is " + size);
    }
    return size;
  }

  private static String substring(String text, long start, long length) {
    long skipped = Math.min(start, length(text));
    int from = text.offsetByCodePoints(0, (int) skipped);
    int taken = (int) Math.min(length, length(text) - skipped);
    return text.substring(from, text.offsetByCodePoints(from, taken));
  }

  private static String replace(String text, String old, String replacement) {
    Limits.checkString(
        text.length() + occurrences(text, old) * (replacement.length() - old.length()));
    return text.replace(old, replacement);
  }

  private static long occurrences(String text, String part) {
    if (part.isEmpty()) {
      return text.length() + 1L;
    }
    long count = 0;
    for (int at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length())) {
      count++;
    }
    return count;
  }

  private static String right(String text, long length) {
    return substring(text, Math.max(0, length(text) - length), length);
  }

  /** At each place the first separator that fits wins. An empty one cuts after every character. */
  private static @Nullable List<String> split(String text, List<?> given) {
    if (given.stream().anyMatch(Objects::isNull)) {
      return null;
    }
    List<String> separators = new ArrayList<>();
    for (Object separator : given) {
      if (!(separator instanceof String string)) {
        throw Errors.expected("split()", "strings as separators", separator);
      }
      separators.add(string);
    }
    boolean everywhere = separators.removeIf(String::isEmpty);
    // Counted first, so that too many are refused before they fill the heap.
    long[] count = {0};
    if (text.length() >= Limits.LIST) {
      forEachPart(text, separators, everywhere, part -> Limits.checkList(++count[0]));
    }
    List<String> parts = new ArrayList<>();
    forEachPart(text, separators, everywhere, parts::add);
    return parts;
  }

  private static void forEachPart(
      String text, List<String> separators, boolean everywhere, Consumer<String> visitor) {
    int start = 0;
    for (int at = 0; at < text.length(); ) {
      int skipped = separatorLength(text, at, separators);
      if (skipped > 0 || (everywhere && at > start)) {
        visitor.accept(text.substring(start, at));
        start = at + skipped;
      }
      at += skipped > 0 ? skipped : Character.charCount(text.codePointAt(at));
    }
    visitor.accept(text.substring(start));
  }

  private static int separatorLength(String text, int at, List<String> separators) {
    for (String separator : separators) {
      if (text.startsWith(separator, at)) {
        return separator.length();
      }
    }
    return 0;
  }
}
