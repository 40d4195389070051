package io.cypherflow.query;

import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.syntax.Signature;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What {@code CALL} can name. */
public record Procedure(Signature signature, String description, Body body) {
  /** How it gets its rows. */
  public sealed interface Body {}

  /**
   * A task calls a function for each row, which gives a list of results, each a list of the
   * outputs.
   */
  public record EachRow(ScalarFunction function) implements Body {}

  /**
   * It is a query, whose variables at the start are the inputs and whose columns are the outputs.
   * One that writes takes the place of its call, so each of its clauses runs for all rows at once.
   */
  public record Query(String text) implements Body {}

  /**
   * It is a dataflow of its own.
   *
   * @param rowArguments so many of its first arguments may differ from row to row
   * @param rowSetting a key of its last argument whose value may too, and then follows those
   * @param preparing checks the other arguments, and gives what the wiring makes the dataflow of
   */
  public record Dataflow(
      int rowArguments,
      @Nullable String rowSetting,
      Function<List<@Nullable Object>, Slot.Supply> preparing)
      implements Body {}
}
