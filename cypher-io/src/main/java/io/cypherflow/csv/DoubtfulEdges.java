package io.cypherflow.csv;

import io.cypherflow.ElementId;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.values.Errors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table with {@code start} and {@code end}, or {@code from} and {@code to}, may hold edges or
 * periods. Unless its name says which, it must show that they are edges.
 */
final class DoubtfulEdges {
  private static final int SAMPLED = 200;

  private final CsvFile file;
  private final Heading heading;
  private final List<List<ElementId>> ends = new ArrayList<>();

  private DoubtfulEdges(CsvFile file, Heading heading) {
    this.file = file;
    this.heading = heading;
    CsvElement edge = new CsvElement(file);
    file.forFirstRows(
        row -> {
          edge.moveTo(row);
          ends.add(List.of(edge.id(Id.SOURCE), edge.id(Id.TARGET)));
          return ends.size() < SAMPLED;
        });
  }

  /** Null if there is no doubt. */
  static @Nullable DoubtfulEdges of(Part part, CsvFile file) {
    int source = file.header().indexOf(Header.Role.SOURCE);
    boolean doubtful =
        part.table().expected() == null
            && file.header().dialect() == Header.Dialect.PLAIN
            && source >= 0
            && (source == part.heading().indexOf("start")
                || source == part.heading().indexOf("from"));
    return doubtful ? new DoubtfulEdges(file, part.heading()) : null;
  }

  Stream<ElementId> ends() {
    return ends.stream().flatMap(List::stream);
  }

  /** Takes those of the ends that are vertices, or null if the graph has no table of vertices. */
  void settle(@Nullable Set<ElementId> found, List<Part> all, List<String> notices) {
    int source = file.header().indexOf(Header.Role.SOURCE);
    int target = file.header().indexOf(Header.Role.TARGET);
    List<String> names = heading.row().fields();
    String columns = "`" + names.get(source) + "` and `" + names.get(target) + "`";
    String advice =
        "If it holds edges, put `edges` in its name, or call those columns `source` and `target`. If it holds vertices, put `nodes` in its name, and give it an `id` column.";
    boolean leading = source + target == 1;
    boolean fits =
        found == null
            ? !file.types().get(source).name().startsWith("a date")
                && (leading || source == heading.indexOf("from"))
                && !isReferredTo(all)
            : 2 * ends.stream().filter(found::containsAll).count() >= ends.size();
    if (!fits) {
      throw Errors.data(
          "Cannot tell whether "
              + columns
              + " in "
              + file.input().name()
              + " are the ends of edges"
              + (found == null ? ". " : ": most of them are no vertex's id. ")
              + advice
              + " "
              + CsvGraph.MAP_ADVICE);
    } else if (all.size() > 1
        && !leading
        && names.stream().anyMatch(name -> Header.plainName(name).endsWith("id"))) {
      notices.add(
          file.input().name()
              + " has an id of its own, but is read as edges between its "
              + columns
              + ". "
              + advice);
    }
  }

  /** Whether other edges start at its ids, as they would at vertices. */
  private boolean isReferredTo(List<Part> all) {
    List<String> ids = heading.values(heading.indexOf("id"));
    boolean ownEnds =
        !Collections.disjoint(ids, heading.values(file.header().indexOf(Header.Role.SOURCE)));
    return !ownEnds
        && all.stream()
            .anyMatch(
                part ->
                    !Collections.disjoint(
                        ids, part.heading().values(part.header().indexOf(Header.Role.SOURCE))));
  }
}
