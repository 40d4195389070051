package io.cypherflow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One finished process, which ran a workload once or several times.
 *
 * @param answers one for each count that it printed, or one for the rows that it wrote
 * @param ends the seconds from its start to the end of each run
 * @param peaks its largest resident set up to then, in gigabytes, or zero where that is not known
 */
record Run(List<Answer> answers, List<Double> ends, List<Double> peaks, double seconds) {
  private static final Pattern END =
      Pattern.compile("Done.*|Wrote.*|Saved.*|(?:\\{\"columns\".*\\[\\[)?(\\d+)(?:]].*})?");
  private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+) kB");

  /** Runs a command. It fails with what the command printed, if that does or takes too long. */
  static Run of(ProcessBuilder command, Duration limit) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process = command.redirectErrorStream(true).start();
    Future<?> timeout =
        CompletableFuture.runAsync(
            process::destroyForcibly,
            CompletableFuture.delayedExecutor(limit.toSeconds(), TimeUnit.SECONDS));
    try (BufferedReader out = process.inputReader(UTF_8)) {
      process.getOutputStream().close();
      List<Answer> answers = new ArrayList<>();
      List<Double> ends = new ArrayList<>();
      List<Double> peaks = new ArrayList<>();
      StringBuilder log = new StringBuilder();
      for (String line = out.readLine(); line != null; line = out.readLine()) {
        Matcher end = END.matcher(line);
        if (!end.matches()) {
          log.append(line).append('\n');
          continue;
        }
        ends.add(secondsSince(start));
        peaks.add(peak(process));
        if (end.group(1) != null) {
          answers.add(new Answer(Long.parseLong(end.group(1)), 0));
        }
      }
      if (process.waitFor() != 0) {
        throw new IOException(
            timeout.isDone() ? "It took over " + limit.toSeconds() + " s" : "It failed:\n" + log);
      }
      return new Run(answers, ends, peaks, secondsSince(start));
    } finally {
      timeout.cancel(false);
      process.destroy();
    }
  }

  Run withAnswer(Answer answer) {
    return new Run(List.of(answer), ends, peaks, seconds);
  }

  /** A time and the memory that it took. */
  record Cost(double seconds, double gigabytes) {}

  /** The whole process, less its runs after the first. */
  Cost cold() {
    return new Cost(seconds - (ends.get(ends.size() - 1) - ends.get(0)), peaks.get(0));
  }

  /** The median of the runs after the second, if there were any. */
  @Nullable Cost warm() {
    double[] times =
        IntStream.range(2, ends.size())
            .mapToDouble(i -> ends.get(i) - ends.get(i - 1))
            .sorted()
            .toArray();
    return times.length == 0 ? null : new Cost(times[times.length / 2], Collections.max(peaks));
  }

  private static double secondsSince(long start) {
    return (System.nanoTime() - start) / 1e9;
  }

  private static double peak(Process process) {
    try {
      Matcher kilobytes =
          PEAK.matcher(Files.readString(Path.of("/proc/" + process.pid() + "/status")));
      return kilobytes.find() ? Long.parseLong(kilobytes.group(1)) / 1048576.0 : 0;
    } catch (IOException e) {
      return 0;
    }
  }
}
