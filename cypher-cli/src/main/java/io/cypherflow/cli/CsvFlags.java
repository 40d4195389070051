package io.cypherflow.cli;

import io.cypherflow.csv.CsvOptions;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that settle what a CSV file leaves open. */
final class CsvFlags {
  enum Decimal {
    POINT,
    COMMA
  }

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR|tab",
      description = "The delimiter of CSV files. Default: detected.")
  @Nullable String delimiter;

  @Option(
      names = "--array-delimiter",
      paramLabel = "CHAR|tab",
      description = "What separates an array's items, and labels, in CSV files. Default: ';'.")
  @Nullable String arrayDelimiter;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The encoding of CSV files. Default: UTF-8, or what a byte order mark says.")
  @Nullable Charset encoding;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark in CSV files. Default: detected.")
  @Nullable Decimal decimal;

  @Option(
      names = "--dates",
      paramLabel = "day-first|month-first",
      description = "How to read 01/02/2024 in CSV files. Default: detected.")
  @Nullable String dates;

  CsvOptions toOptions() {
    if (dates != null && !dates.matches("(day|month)-first")) {
      throw new ParameterException(command.commandLine(), "--dates takes day-first or month-first");
    }
    return new CsvOptions(
        character("--delimiter", delimiter),
        encoding,
        decimal == null ? null : decimal == Decimal.COMMA ? (Character) ',' : (Character) '.',
        dates == null ? null : dates.equals("day-first"),
        character("--array-delimiter", arrayDelimiter));
  }

  private @Nullable Character character(String option, @Nullable String given) {
    String text = "tab".equalsIgnoreCase(given) || "\\t".equals(given) ? "\t" : given;
    if (text != null && text.length() != 1) {
      throw new ParameterException(command.commandLine(), option + " takes one character, or tab");
    }
    return text == null ? null : text.charAt(0);
  }
}
