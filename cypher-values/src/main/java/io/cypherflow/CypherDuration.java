package io.cypherflow;

import java.io.Serializable;
import java.time.Duration;
import org.jspecify.annotations.NullMarked;

/**
 * An amount of time. Months, days and seconds stay apart, as their lengths depend on the date.
 *
 * @param months whole months
 * @param days whole days
 * @param time the seconds and nanoseconds
 */
@NullMarked
public record CypherDuration(long months, long days, Duration time) implements Serializable {
  /** The ISO 8601 form, such as {@code P1Y2M3DT4H5M6.7S}. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder("P");
    append(text, months / 12, 'Y');
    append(text, months % 12, 'M');
    append(text, days, 'D');
    if (!time.isZero() || text.length() == 1) {
      text.append(time.toString().substring(1));
    }
    return text.toString();
  }

  private static void append(StringBuilder text, long amount, char unit) {
    if (amount != 0) {
      text.append(amount).append(unit);
    }
  }
}
