package io.cypherflow.plan;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One line of {@code EXPLAIN} with those below it.
 *
 * @param columns empty where the rows have a form of the operator's own
 * @param estimated NaN where nothing is estimated
 * @param actual the rows that it gave, if they were counted
 */
public record PlanTree(
    String operator,
    String columns,
    double estimated,
    @Nullable Long actual,
    List<PlanTree> inputs) {
  /**
   * What {@code EXPLAIN} and {@code PROFILE} give.
   *
   * @param measured whether the estimates come from statistics, or only rank by rule
   * @param profiled whether the plan has run
   */
  public record Explanation(PlanTree root, boolean measured, boolean profiled) {
    public String text() {
      StringBuilder text = new StringBuilder(cell(measured ? "Estimated rows" : "Ranked by rule"));
      text.append(profiled ? cell("Actual rows") : "").append("Operator -> columns\n");
      append(root, "", "", text);
      return text.toString();
    }

    private void append(PlanTree node, String branch, String indent, StringBuilder text) {
      text.append(cell(count(node.estimated)));
      if (profiled) {
        text.append(
            cell(node.actual == null ? "" : String.format(Locale.ROOT, "%,d", node.actual)));
      }
      text.append(branch)
          .append(node.operator)
          .append(node.columns.isEmpty() ? "" : " -> " + node.columns)
          .append('\n');
      for (int i = 0; i < node.inputs.size(); i++) {
        boolean last = i == node.inputs.size() - 1;
        append(
            node.inputs.get(i),
            indent + (last ? "`- " : "|- "),
            indent + (last ? "   " : "|  "),
            text);
      }
    }

    private static String cell(String text) {
      return " ".repeat(Math.max(0, 14 - text.length())) + text + "  ";
    }
  }

  /** A line that only says how the rows below it travel. */
  public static PlanTree of(String operator, PlanTree... inputs) {
    return new PlanTree(operator, "", Double.NaN, null, List.of(inputs));
  }

  public static String count(double rows) {
    return Double.isNaN(rows)
        ? ""
        : String.format(Locale.ROOT, rows < 1e11 ? "%,.0f" : "%.1e", rows);
  }
}
