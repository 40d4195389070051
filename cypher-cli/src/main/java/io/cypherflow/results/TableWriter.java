package io.cypherflow.results;

import io.cypherflow.plan.PlanTree;
import io.cypherflow.values.Literals;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An aligned table for people. The first rows set the widths, and the rest stream past. To fit a
 * terminal it wraps its widest columns, or gives each value a line of its own. It never cuts one.
 */
public final class TableWriter implements ResultWriter {
  public static final int ANY_WIDTH = Integer.MAX_VALUE;

  private static final int MEASURED_ROWS = 1000;

  /** A column that is wrapped to less is harder to read than the vertical form. */
  private static final int NARROWEST = 16;

  private final Writer out;
  private final int room;
  private final boolean alwaysVertical;
  private final List<List<String>> held = new ArrayList<>();
  private List<String> header = List.of();
  private int[] widths = {};
  private boolean vertical;
  private long rows;
  private long written;

  public TableWriter(Writer out) {
    this(out, ANY_WIDTH, false);
  }

  /** Takes the most cells that a line may have. */
  public TableWriter(Writer out, int room, boolean alwaysVertical) {
    this.out = out;
    this.room = room;
    this.alwaysVertical = alwaysVertical;
  }

  @Override
  public void start(List<String> columns) {
    header = columns.stream().map(Terminal::oneLine).toList();
    held.clear();
    rows = 0;
    written = 0;
  }

  @Override
  public void row(List<@Nullable Object> values) throws IOException {
    held.add(values.stream().map(value -> Terminal.oneLine(Literals.of(value))).toList());
    if (++rows > MEASURED_ROWS) {
      release();
    }
  }

  @Override
  public void end() throws IOException {
    release();
    if (!vertical) {
      rule();
    }
    out.write(rows + (rows == 1 ? " row\n" : " rows\n"));
    out.flush();
  }

  @Override
  public void plan(PlanTree.Explanation plan) throws IOException {
    out.write(Terminal.lines(plan.text()));
    out.flush();
  }

  private void release() throws IOException {
    if (written == 0) {
      begin();
    }
    for (List<String> cells : held) {
      written++;
      if (vertical) {
        block(cells);
      } else {
        line(cells);
      }
    }
    held.clear();
  }

  private void begin() throws IOException {
    int[] natural =
        IntStream.range(0, header.size())
            .map(
                i ->
                    Stream.concat(Stream.of(header), held.stream())
                        .mapToInt(cells -> Terminal.width(cells.get(i)))
                        .max()
                        .orElse(0))
            .toArray();
    long free = room - 3L * natural.length - 1;
    int cap = (int) Math.max(0, Math.min(free, IntStream.of(natural).max().orElse(0)));
    while (room != ANY_WIDTH && cap > 0 && total(natural, cap) > free) {
      cap--;
    }
    int widest = cap;
    widths = IntStream.of(natural).map(width -> Math.min(width, widest)).toArray();
    vertical = alwaysVertical || (cap < NARROWEST && !Arrays.equals(widths, natural));
    if (!vertical) {
      rule();
      line(header);
      if (!held.isEmpty()) {
        rule();
      }
    }
  }

  private static long total(int[] widths, int cap) {
    return IntStream.of(widths).mapToLong(width -> Math.min(width, cap)).sum();
  }

  private void rule() throws IOException {
    for (int width : widths) {
      out.write("+" + "-".repeat(width + 2));
    }
    out.write("+\n");
  }

  private void line(List<String> cells) throws IOException {
    List<List<String>> wrapped =
        IntStream.range(0, widths.length)
            .mapToObj(i -> Terminal.wrap(cells.get(i), room == ANY_WIDTH ? room : widths[i]))
            .toList();
    for (int line = 0; line < wrapped.stream().mapToInt(List::size).max().orElse(1); line++) {
      for (int i = 0; i < widths.length; i++) {
        out.write(
            "| "
                + padded(line < wrapped.get(i).size() ? wrapped.get(i).get(line) : "", widths[i])
                + " ");
      }
      out.write("|\n");
    }
  }

  private void block(List<String> cells) throws IOException {
    int names = Math.min(room / 3, header.stream().mapToInt(Terminal::width).max().orElse(0));
    out.write("-- row " + written + " --\n");
    for (int i = 0; i < cells.size(); i++) {
      List<String> name = Terminal.wrap(header.get(i), names);
      List<String> value = Terminal.wrap(cells.get(i), room - names - 3);
      for (int line = 0; line < Math.max(name.size(), value.size()); line++) {
        out.write(
            (padded(line < name.size() ? name.get(line) : "", names)
                        + " | "
                        + (line < value.size() ? value.get(line) : ""))
                    .stripTrailing()
                + "\n");
      }
    }
  }

  private static String padded(String text, int width) {
    return text + " ".repeat(Math.max(0, width - Terminal.width(text)));
  }
}
