package io.cypherflow.gradoop;

import io.cypherflow.CypherException;
import io.cypherflow.epgm.Section;
import io.cypherflow.files.Storage;
import io.cypherflow.input.InputFile;
import io.cypherflow.values.Errors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The property columns of each label, from {@code metadata.csv}. */
record Metadata(Map<String, List<PropertyColumn>> byLabel) implements Serializable {
  /** A key may have several columns, one for each type that its values have. */
  record PropertyColumn(String key, List<String> type) implements Serializable {}

  static Map<Section, Metadata> read(List<InputFile> files) {
    Map<Section, Metadata> sections = new EnumMap<>(Section.class);
    Map<String, Metadata> byMark = new HashMap<>();
    for (Section section : Section.values()) {
      sections.put(
          section, byMark.computeIfAbsent(section.mark, mark -> new Metadata(new HashMap<>())));
    }
    for (InputFile file : files) {
      for (String line : Storage.text(file.path()).lines().filter(it -> !it.isBlank()).toList()) {
        List<String> fields = CsvText.split(line, ';');
        Metadata metadata = byMark.get(fields.get(0));
        if (metadata == null || fields.size() < 2 || fields.size() > 3) {
          throw broken(file, line, "expected g, v or e, a label and its properties");
        }
        List<PropertyColumn> columns = new ArrayList<>();
        for (String column :
            fields.size() < 3 || fields.get(2).isEmpty()
                ? List.<String>of()
                : CsvText.split(fields.get(2), ',')) {
          List<String> parts = CsvText.split(column, ':');
          if (parts.size() < 2) {
            throw broken(file, line, "`" + column + "` has no type");
          }
          columns.add(
              new PropertyColumn(
                  CsvText.unescape(parts.get(0)),
                  parts.stream().skip(1).map(it -> it.toLowerCase(Locale.ROOT)).toList()));
        }
        metadata.byLabel.put(CsvText.unescape(fields.get(1)), columns);
      }
    }
    return sections;
  }

  private static CypherException broken(InputFile file, String line, String cause) {
    return Errors.data(
        "Broken line in " + file.name() + ": " + cause + "\n  " + Errors.shorten(line, 300));
  }
}
