package io.cypherflow.benchmarks;

import java.util.List;
import java.util.Optional;

/** Draws a report as SVG: a bar for each time, on a logarithmic scale, cold beside warm. */
final class Chart {
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#e69f00", "#009e73", "#cc79a7");
  private static final double SHORTEST = 0.01;
  private static final int DECADE = 130;
  private static final int PANEL = 440;
  private static final int MARGIN = 130;
  private static final int BAR = 13;
  private static final int TOP = 60;

  private final StringBuilder svg = new StringBuilder();
  private final Report report;
  private final int group;
  private final int bottom;

  private Chart(Report report) {
    this.report = report;
    this.group = BAR * report.contenders().size() + 12;
    this.bottom = TOP + group * report.workloads().size();
  }

  static String of(Report report) {
    return new Chart(report).draw();
  }

  private String draw() {
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='11'>",
        2 * PANEL + MARGIN, bottom + 25);
    add("<rect width='100%%' height='100%%' fill='white'/>");
    for (int i = 0; i < report.contenders().size(); i++) {
      add("<rect x='%d' y='10' width='12' height='12' fill='%s'/>", 45 + 120 * i, COLOURS.get(i));
      add(
          "<text x='%d' y='20' font-size='13'>%s</text>",
          62 + 120 * i, report.contenders().get(i).name());
    }
    panel(MARGIN, false, "Cold: the whole process");
    panel(MARGIN + PANEL, true, "Warm: a later run in the same process");
    return svg + "</svg>\n";
  }

  private void panel(int left, boolean warm, String title) {
    add("<text x='%d' y='48' font-size='13' font-weight='bold'>%s</text>", left, title);
    List<String> ticks = List.of("0.01 s", "0.1 s", "1 s");
    for (int i = 0; i < ticks.size(); i++) {
      add("<path d='M%d %dV%d' stroke='#ddd'/>", left + i * DECADE, TOP - 4, bottom);
      add(
          "<text x='%d' y='%d' text-anchor='middle'>%s</text>",
          left + i * DECADE, bottom + 14, ticks.get(i));
    }
    int top = TOP;
    for (String workload : report.workloads()) {
      add(
          "<text x='%d' y='%d' font-size='13' text-anchor='end'>%s</text>",
          left - 8, top + group / 2, workload);
      for (int i = 0; i < report.contenders().size(); i++) {
        Optional<Run.Cost> cost = report.cost(workload, report.contenders().get(i), warm);
        if (cost.isPresent()) {
          double width = Math.max(1, DECADE * Math.log10(cost.get().seconds() / SHORTEST));
          add(
              "<rect x='%d' y='%d' width='%.0f' height='%d' fill='%s'/>",
              left, top + i * BAR, width, BAR - 2, COLOURS.get(i));
          add(
              "<text x='%.0f' y='%d'>%.2f</text>",
              left + width + 4, top + i * BAR + 10, cost.get().seconds());
        }
      }
      top += group;
    }
  }

  private void add(String element, Object... values) {
    svg.append(Report.format(element, values)).append('\n');
  }
}
