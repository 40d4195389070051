package io.cypherflow.gradoop;

import io.cypherflow.epgm.EpgmProperties;
import io.cypherflow.epgm.Section;
import io.cypherflow.files.Storage;
import io.cypherflow.input.DataFile;
import io.cypherflow.input.InputFile;
import io.cypherflow.input.LineFile;
import io.cypherflow.input.SkippedFiles;
import io.cypherflow.scan.Schema;
import io.cypherflow.values.Errors;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;

/** The files of a Gradoop graph's heads, vertices or edges, as they were when it was opened. */
final class SectionFiles {
  /** Stands for a folder in the plain layout, where one file has all labels. */
  private static final String ALL_LABELS = "";

  private final Path plain;
  private final Path indexed;
  private final Section section;
  private final Metadata metadata;
  private final Map<String, List<InputFile>> byFolder = new TreeMap<>();

  /** Several labels may share a folder. */
  private final Map<String, List<String>> labelsByFolder;

  SectionFiles(Path graph, Section section, Metadata metadata, SkippedFiles skipped) {
    this.plain = new Path(graph, section.file + ".csv");
    this.indexed = new Path(graph, section.file);
    this.section = section;
    this.metadata = metadata;
    this.labelsByFolder =
        metadata.byLabel().keySet().stream()
            .sorted()
            .collect(Collectors.groupingBy(CsvText::folder));
    if (Storage.exists(plain) && Storage.exists(indexed)) {
      throw Errors.data(
          "Both "
              + Storage.name(plain)
              + " and "
              + Storage.name(indexed)
              + " exist, so two graphs were written into one folder. Remove the older.");
    } else if (Storage.exists(plain)) {
      byFolder.put(ALL_LABELS, InputFile.allAt(plain));
    } else if (Storage.exists(indexed)) {
      for (FileStatus entry : Storage.entries(indexed)) {
        // macOS lists an accent as a character of its own.
        String name = entry.getPath().getName();
        name =
            labelsByFolder.containsKey(name)
                ? name
                : Normalizer.normalize(name, Normalizer.Form.NFC);
        boolean hidden = name.startsWith(".") || name.equals("_temporary");
        if (entry.isDir() && (labelsByFolder.containsKey(name) || !hidden)) {
          byFolder.put(name, InputFile.allAt(entry.getPath()));
        } else {
          skipped.add(entry.getPath());
        }
      }
    }
  }

  long bytes() {
    return byFolder.values().stream().flatMap(List::stream).mapToLong(InputFile::length).sum();
  }

  /** A folder that no known label explains is read, so that a short metadata.csv loses nothing. */
  List<DataFile> files(Predicate<String> wanted) {
    requireFiles(wanted);
    Section kind = section;
    Metadata labels = metadata;
    List<DataFile> files = new ArrayList<>();
    byFolder.forEach(
        (folder, inputs) -> {
          List<String> known = labelsByFolder.get(folder);
          if (known == null || known.stream().anyMatch(wanted)) {
            inputs.forEach(
                input ->
                    files.add(
                        new LineFile(
                            input, false, () -> new GradoopLine(input.path(), kind, labels))));
          }
        });
    return files;
  }

  private void requireFiles(Predicate<String> wanted) {
    if (section == Section.HEADS || byFolder.containsKey(ALL_LABELS)) {
      return;
    }
    labelsByFolder.forEach(
        (folder, labels) -> {
          for (String label :
              byFolder.getOrDefault(folder, List.of()).isEmpty() ? labels : List.<String>of()) {
            if (wanted.test(label)) {
              throw Errors.data(
                  "metadata.csv lists the "
                      + section.noun
                      + " label `"
                      + label
                      + "`, but there is neither "
                      + Storage.name(plain)
                      + " nor a file in "
                      + Storage.name(indexed)
                      + "/"
                      + folder
                      + ". Restore that, or take the label out of metadata.csv.");
            }
          }
        });
  }

  void addTo(Schema schema) {
    boolean temporal =
        byFolder.values().stream()
            .flatMap(List::stream)
            .filter(file -> file.size() > 0)
            .findFirst()
            .map(file -> TimeColumn.endsLine(Storage.firstLine(file.path())))
            .orElse(false);
    metadata
        .byLabel()
        .forEach(
            (label, columns) -> {
              schema.add(
                  section.kind(),
                  label,
                  columns.stream().map(column -> EpgmProperties.visibleKey(column.key())).toList());
              schema.add(section.kind(), label, temporal ? TimeColumn.KEYS : List.of());
            });
  }
}
