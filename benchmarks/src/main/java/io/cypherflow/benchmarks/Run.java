package io.cypherflow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One finished process.
 *
 * @param answers the last number on each line that it printed
 * @param answerTimes the seconds from its start to each of those lines
 * @param peakMegabytes its largest resident set, or zero where the system does not tell
 */
record Run(List<Long> answers, List<Double> answerTimes, double seconds, long peakMegabytes) {
  private static final Pattern LAST_NUMBER = Pattern.compile("(\\d+)\\D*$");
  private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+) kB");

  /** Runs a command, with its standard error in a log. */
  static Run of(ProcessBuilder command, Path log) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process = command.redirectError(log.toFile()).start();
    try {
      process.getOutputStream().close();
      CompletableFuture<Long> peak = CompletableFuture.supplyAsync(() -> watchMemory(process));
      List<Long> answers = new ArrayList<>();
      List<Double> times = new ArrayList<>();
      try (BufferedReader out = process.inputReader(UTF_8)) {
        for (String line = out.readLine(); line != null; line = out.readLine()) {
          Matcher number = LAST_NUMBER.matcher(line);
          if (number.find()) {
            answers.add(Long.parseLong(number.group(1)));
            times.add(secondsSince(start));
          }
        }
      }
      if (process.waitFor() != 0) {
        throw new IOException(command.command() + " failed:\n" + Files.readString(log));
      }
      return new Run(answers, times, secondsSince(start), peak.join());
    } finally {
      process.destroy();
    }
  }

  /** The time of the last of several runs in one process. */
  double lastSeconds() {
    return answerTimes.get(answerTimes.size() - 1) - answerTimes.get(answerTimes.size() - 2);
  }

  private static double secondsSince(long start) {
    return (System.nanoTime() - start) / 1e9;
  }

  private static long watchMemory(Process process) {
    long peak = 0;
    try {
      do {
        Matcher kilobytes =
            PEAK.matcher(Files.readString(Path.of("/proc/" + process.pid() + "/status")));
        peak = kilobytes.find() ? Long.parseLong(kilobytes.group(1)) / 1024 : peak;
      } while (!process.waitFor(100, TimeUnit.MILLISECONDS));
      return peak;
    } catch (IOException | InterruptedException e) {
      return peak;
    }
  }
}
