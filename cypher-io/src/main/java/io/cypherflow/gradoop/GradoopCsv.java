package io.cypherflow.gradoop;

import static java.util.Objects.requireNonNull;

import io.cypherflow.epgm.Section;
import io.cypherflow.files.Storage;
import io.cypherflow.input.DataFile;
import io.cypherflow.input.FileSplits;
import io.cypherflow.input.FilesWithIds;
import io.cypherflow.input.InputFile;
import io.cypherflow.input.SkippedFiles;
import io.cypherflow.scan.Schema;
import io.cypherflow.scan.Selection;
import io.cypherflow.scan.Split;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;

/** A graph in Gradoop's CSV format. Of an indexed one, a scan opens only the labels it wants. */
public final class GradoopCsv extends FilesWithIds {
  /** What a graph's folder may have. */
  public static final String NAMES = "metadata\\.csv|(graphs|vertices|edges)(\\.csv)?";

  static final String METADATA = "metadata.csv";

  private final Map<Section, SectionFiles> sections = new EnumMap<>(Section.class);

  private final SkippedFiles skipped = new SkippedFiles();

  public GradoopCsv(Path folder) {
    super(folder);
    List<InputFile> metadata = InputFile.allAt(new Path(folder, METADATA));
    if (Stream.of("vertices", "vertices.csv", "graphs", "graphs.csv")
        .noneMatch(name -> Storage.exists(new Path(folder, name)))) {
      throw Errors.data(
          Storage.name(folder)
              + " has a metadata.csv, but neither vertices.csv nor a folder vertices");
    }
    Metadata.read(metadata)
        .forEach(
            (section, labels) ->
                sections.put(section, new SectionFiles(folder, section, labels, skipped)));
    metadata.forEach(InputFile::requireUnchanged);
    Storage.children(folder).stream()
        .map(FileStatus::getPath)
        .filter(path -> !path.getName().matches(NAMES))
        .forEach(skipped::add);
  }

  @Override
  protected List<Kind> kindsWithIds() {
    return List.of(Kind.VERTEX, Kind.EDGE);
  }

  @Override
  public List<String> notices() {
    return skipped.notices(
        "Gradoop's graphs are in metadata.csv, and under the names graphs, vertices and edges");
  }

  public static boolean isAt(Path folder) {
    Path metadata = new Path(folder, METADATA);
    // Other exports describe themselves in a metadata.csv too.
    return Storage.exists(metadata)
        && (Stream.of("graphs", "graphs.csv")
                .anyMatch(name -> Storage.exists(new Path(folder, name)))
            || Storage.isFolder(metadata)
            || Storage.firstLine(metadata).matches("([gve];.*)?"));
  }

  @Override
  public List<Split> headSplits(int tasks) {
    return FileSplits.of(section(Section.HEADS).files(label -> true), tasks);
  }

  @Override
  public Schema schema() {
    Schema schema = new Schema(false);
    section(Section.VERTICES).addTo(schema);
    section(Section.EDGES).addTo(schema);
    return schema;
  }

  @Override
  protected List<DataFile> files(Selection wanted) {
    return section(Section.of(wanted.kind())).files(wanted::accepts);
  }

  @Override
  public long bytes() {
    return section(Section.VERTICES).bytes() + section(Section.EDGES).bytes();
  }

  private SectionFiles section(Section section) {
    return requireNonNull(sections.get(section));
  }
}
