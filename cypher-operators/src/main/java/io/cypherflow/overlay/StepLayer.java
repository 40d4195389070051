package io.cypherflow.overlay;

import io.cypherflow.change.ChangeSummary;
import io.cypherflow.change.DeleteSet;
import io.cypherflow.change.ElementImage;
import io.cypherflow.change.Product;
import io.cypherflow.flow.Chain;
import io.cypherflow.lowering.StepOutput;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.scan.PassAround;
import io.cypherflow.scan.Selection;
import io.cypherflow.source.ImageCursor;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.Statement;
import io.cypherflow.update.WriteStep;
import io.cypherflow.values.Kind;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * The images that one step gives.
 *
 * @param summary null if the step has yet to run
 */
public record StepLayer(
    WriteStep step, StepOutput output, @Nullable ChangeSummary summary, long bytes)
    implements Layer {
  public static boolean hasImages(WriteStep step) {
    return step instanceof WriteStep.Edit || !creations(step).isEmpty();
  }

  private static List<Clause.Creation> creations(WriteStep step) {
    return step instanceof WriteStep.Merge merge
        ? merge.create().creations()
        : step instanceof WriteStep.Create create ? create.creations() : List.of();
  }

  /** Whether it may have or cover a wanted element. */
  public boolean concerns(Selection wanted) {
    if (summary != null) {
      return summary.labels(wanted.kind()).keySet().stream().anyMatch(wanted::accepts);
    } else if (step instanceof WriteStep.Edit edit) {
      return !edit.labels(wanted.kind()).equals(Labels.none());
    }
    return creations(step).stream()
        .anyMatch(
            it ->
                it.element().type().is(wanted.kind())
                    && (it.dynamic() || wanted.accepts(String.join(":", it.labels()))));
  }

  @Override
  public @Nullable Chain scan(
      ExecutionEnvironment environment, ElementPass pass, List<DataSet<byte[]>> broadcasts) {
    return concerns(pass)
        ? ImageCursor.scan(output.read(environment, Product.of(pass.kind())), pass, broadcasts)
        : null;
  }

  @Override
  public ElementPass below(
      ExecutionEnvironment environment, ElementPass pass, List<DataSet<byte[]>> broadcasts) {
    if (!(step instanceof WriteStep.Edit edit) || !concerns(pass)) {
      return pass;
    }
    int input = broadcasts.size();
    broadcasts.add(output.read(environment, Product.DELETE_SET).build());
    Labels labels = edit.labels(pass.kind());
    return PassAround.filtering(
        pass, task -> DeleteSet.open(task, input, pass.kind(), labels).negate());
  }

  @Override
  public boolean deletes() {
    return step instanceof WriteStep.Edit edit && edit.has(Statement.Effect.DELETE::equals);
  }

  @Override
  public boolean isHeld() {
    return output instanceof HeldOutput;
  }

  @Override
  public void forEachHeld(Kind kind, Consumer<ElementImage> visitor) {
    if (output instanceof HeldOutput held) {
      held.forEach(Product.of(kind), row -> visitor.accept(ElementImage.read(row)));
    }
  }

  @Override
  public boolean relabels() {
    return step instanceof WriteStep.Edit edit && edit.has(Statement.Effect::isOnLabels);
  }

  @Override
  public Stream<String> keys() {
    if (summary != null) {
      return Stream.of(Kind.VERTEX, Kind.EDGE)
          .flatMap(kind -> summary.labels(kind).values().stream())
          .flatMap(Set::stream);
    } else if (step instanceof WriteStep.Edit edit) {
      return edit.changes().stream()
          .map(WriteStep.Change::assignment)
          .flatMap(
              it ->
                  it.key() instanceof Expr.Constant key && key.value() instanceof String name
                      ? Stream.of(name)
                      : keysOf(it.value()));
    }
    return creations(step).stream().flatMap(it -> keysOf(it.properties()));
  }

  private static Stream<String> keysOf(Expr map) {
    return Expressions.keysOf(map).stream().flatMap(List::stream);
  }
}
