package io.cypherflow.functions;

import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Literals;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** The {@code =~} operator. */
final class RegexMatch implements ScalarFunction.Body {
  private static final long serialVersionUID = 1;

  /** A match can backtrack for years, and reading a character is all that it ever calls. */
  private record Cancellable(String text) implements CharSequence {
    @Override
    public char charAt(int index) {
      Cancellation.check();
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int from, int to) {
      return text.subSequence(from, to);
    }

    @Override
    public String toString() {
      return text;
    }
  }

  private static final int MAX_CACHED = 256;

  /** A query has few patterns and tries each on many rows. */
  private static final Map<String, Pattern> COMPILED = new ConcurrentHashMap<>();

  @Override
  public @Nullable Object apply(Arguments arguments) {
    if (!(arguments.get(0) instanceof String text && arguments.get(1) instanceof String regex)) {
      return null;
    }
    return run(regex, text, Matcher::matches);
  }

  /** Does some work with a matcher, which a cancelled job stops. */
  static <T> T run(String regex, String text, Function<Matcher, T> work) {
    if (COMPILED.size() > MAX_CACHED) {
      COMPILED.clear();
    }
    try {
      return work.apply(
          COMPILED.computeIfAbsent(regex, Pattern::compile).matcher(new Cancellable(text)));
    } catch (StackOverflowError e) {
      throw Errors.argument(
          "The regular expression "
              + Literals.start(regex, 100)
              + " repeats a group too often on a string of "
              + text.length()
              + " characters. Use a character class, or a possessive quantifier.");
    } catch (PatternSyntaxException e) {
      throw Errors.argument(
          "Invalid regular expression " + Literals.start(regex, 100) + ": " + e.getDescription());
    }
  }
}
