package io.cypherflow.csv;

import io.cypherflow.CypherException;
import io.cypherflow.files.Compression;
import io.cypherflow.input.InputFile;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Thresholds;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * What only a pass over a whole file can tell: where records start, so that tasks can read it in
 * parallel despite line breaks in quotes, and how a quote is escaped. That pass waits until a job
 * needs the file, and then takes all cores.
 */
final class Outline implements Serializable {
  private static final long serialVersionUID = 1;

  /** A place where a record starts. */
  record Start(long offset, long line) implements Serializable {}

  /** What one thread reads in one go. A file that is no longer is read as it is opened. */
  private static final long RANGE_BYTES = Thresholds.lowered(32 << 20);

  private final InputFile input;
  private final @Nullable String wide;

  private final Start first;
  private final char delimiter;
  private @Nullable Findings findings;

  /** With a problem, nothing else holds. */
  private record Findings(List<Start> starts, boolean escapes, @Nullable String problem)
      implements Serializable {}

  /**
   * Reads nothing yet.
   *
   * @param skipped the length of its byte order mark
   */
  Outline(InputFile input, Charset encoding, int skipped, char delimiter) {
    this.input = input;
    // Every other encoding has ASCII's bytes for quotes and line breaks.
    this.wide = encoding.name().startsWith("UTF-16") ? encoding.name() : null;
    this.first = new Start(skipped, 1);
    this.delimiter = delimiter;
  }

  Start first() {
    return first;
  }

  /** Whether the records that types are inferred from need a backslash to escape a quote. */
  boolean escapesInHead() {
    if (input.length() <= RANGE_BYTES) {
      return escapes();
    }
    QuoteScan standard = scan(0, Survey.SAMPLE, false, false);
    return standard.hasEscapedQuote
        && standard.isMalformed
        && !scan(0, Survey.SAMPLE, true, false).isMalformed;
  }

  /** Whether a backslash escapes a quote, as in Spark's files. */
  boolean escapes() {
    return checked().escapes;
  }

  /** The first known start from an offset on, or null. */
  @Nullable Start startFrom(long offset) {
    List<Start> starts = checked().starts;
    int found =
        Collections.binarySearch(
            starts, new Start(offset, 0), Comparator.comparingLong(Start::offset));
    int index = found >= 0 ? found : -found - 1;
    return offset == 0 ? first : index < starts.size() ? starts.get(index) : null;
  }

  private Findings checked() {
    Findings known = findings();
    if (known.problem != null) {
      throw Errors.data(known.problem);
    }
    return known;
  }

  private synchronized Findings findings() {
    if (findings == null) {
      try {
        findings = survey();
      } catch (CypherException e) {
        Cancellation.check();
        findings = new Findings(List.of(), false, e.getMessage());
      }
    }
    return findings;
  }

  /** A file is standard CSV, unless only backslashes as escapes make sense of its quotes. */
  private Findings survey() {
    QuoteScan whole = scanAll(false);
    boolean escapes = whole.hasEscapedQuote && (whole.isMalformed || whole.endsInQuotes());
    if (escapes) {
      whole = scanAll(true);
    }
    if (whole.endsInQuotes()) {
      throw Errors.data(
          "The quote on line "
              + whole.quoteLine
              + " of "
              + input.name()
              + " is never closed. The file may be cut short.");
    } else if (escapes && whole.isMalformed) {
      throw Errors.data(
          "Cannot tell whether a backslash escapes a quote in "
              + input.name()
              + ". Either way, a field goes on after its closing quote.");
    }
    return new Findings(whole.starts, escapes, null);
  }

  /**
   * Each range is first taken to start outside quotes, and read again if the one before says
   * otherwise.
   */
  private QuoteScan scanAll(boolean escapes) {
    long step =
        wide != null || Compression.isCompressed(input.path()) ? Long.MAX_VALUE : RANGE_BYTES;
    List<QuoteScan> guesses =
        LongStream.rangeClosed(0, input.size() / step)
            .parallel()
            .mapToObj(i -> scan(i * step, (i + 1) * step, escapes, false))
            .toList();
    QuoteScan whole = new QuoteScan(delimiter, escapes, false);
    whole.line = first.line();
    for (int i = 0; i < guesses.size(); i++) {
      whole.append(
          whole.endsInQuotes() ? scan(i * step, (i + 1) * step, escapes, true) : guesses.get(i));
    }
    return whole;
  }

  private QuoteScan scan(long from, long to, boolean escapes, boolean inQuotes) {
    return new QuoteScan(delimiter, escapes, inQuotes)
        .read(
            input.path(),
            wide == null ? null : Charset.forName(wide),
            Math.max(from, first.offset()),
            from == 0,
            to);
  }

  /** A job is about to take it along. An archive is left to the one task that can read it. */
  private void writeObject(ObjectOutputStream out) throws IOException {
    if (!Compression.isCompressed(input.path())) {
      findings = findings();
    }
    out.defaultWriteObject();
  }
}
