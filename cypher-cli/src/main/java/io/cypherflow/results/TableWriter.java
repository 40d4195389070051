package io.cypherflow.results;

import io.cypherflow.plan.PlanTree;
import io.cypherflow.values.Literals;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An aligned table for people. The first rows set the widths, and the rest stream past. */
public final class TableWriter implements ResultWriter {
  private static final int MEASURED_ROWS = 1000;

  private final Writer out;
  private final List<List<String>> held = new ArrayList<>();
  private int[] widths = {};
  private long rows;

  public TableWriter(Writer out) {
    this.out = out;
  }

  @Override
  public void start(List<String> columns) {
    widths = new int[columns.size()];
    rows = 0;
    hold(columns.stream().map(Terminal::oneLine).toList());
  }

  @Override
  public void row(List<@Nullable Object> values) throws IOException {
    List<String> cells =
        values.stream().map(value -> Terminal.oneLine(Literals.of(value))).toList();
    if (++rows <= MEASURED_ROWS) {
      hold(cells);
    } else {
      release();
      line(cells);
    }
  }

  @Override
  public void end() throws IOException {
    release();
    rule();
    out.write(rows + (rows == 1 ? " row\n" : " rows\n"));
    out.flush();
  }

  @Override
  public void plan(PlanTree.Explanation plan) throws IOException {
    out.write(Terminal.lines(plan.text()));
    out.flush();
  }

  private void hold(List<String> cells) {
    held.add(cells);
    Arrays.setAll(widths, i -> Math.max(widths[i], Terminal.width(cells.get(i))));
  }

  private void release() throws IOException {
    for (int i = 0; i < held.size(); i++) {
      if (i <= 1) {
        rule();
      }
      line(held.get(i));
    }
    held.clear();
  }

  private void rule() throws IOException {
    for (int width : widths) {
      out.write("+" + "-".repeat(width + 2));
    }
    out.write("+\n");
  }

  private void line(List<String> cells) throws IOException {
    for (int i = 0; i < widths.length; i++) {
      out.write(
          "| "
              + cells.get(i)
              + " ".repeat(1 + Math.max(0, widths[i] - Terminal.width(cells.get(i)))));
    }
    out.write("|\n");
  }
}
