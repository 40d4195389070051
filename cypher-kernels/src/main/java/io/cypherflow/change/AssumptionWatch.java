package io.cypherflow.change;

import static java.util.Objects.requireNonNull;

import io.cypherflow.Element;
import io.cypherflow.query.Assignment;
import io.cypherflow.query.Field;
import io.cypherflow.update.RowOrder;
import io.cypherflow.update.WriteStep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Signals {@link RowOrder} if a row has read a field of an element before the step, and would have
 * seen another value had the rows run in turn. It does not matter which row would come first, since
 * a {@code MATCH} gives them in no order.
 */
final class AssumptionWatch {
  private final WriteStep.Edit step;
  private final List<List<Watched>> byChange = new ArrayList<>();
  private final List<Watched> all = new ArrayList<>();

  /** One assumption, for the element at hand. */
  private static final class Watched {
    final int change;
    final Field field;

    /** The serial of a row that has changed the field. */
    byte @Nullable [] writer;

    /** Whether even that row would have seen a change. */
    boolean broken;

    Watched(int change, Field field) {
      this.change = change;
      this.field = field;
    }
  }

  AssumptionWatch(WriteStep.Edit step) {
    this.step = step;
    for (WriteStep.Change change : step.changes()) {
      byChange.add(
          change.assumed().stream().map(it -> new Watched(byChange.size(), it.field())).toList());
    }
    byChange.forEach(all::addAll);
  }

  /** Turns to the next element. */
  void reset() {
    for (Watched watched : all) {
      watched.writer = null;
      watched.broken = false;
    }
  }

  /** Makes a change, and notes which fields it has really changed. */
  void watch(ElementImage image, int change, byte[] serial, Runnable applying) {
    List<Watched> affected = step.rowByRow() ? all : byChange.get(change);
    WriteStep.Change made = step.changes().get(change);
    Element before = affected.isEmpty() && made.untouched().isEmpty() ? null : image.toElement();
    String label = image.label();
    applying.run();
    for (WriteStep.Untouched other : made.untouched()) {
      if (other.type().mayBe(image.kind())
          && (other.labels().test(image.kind(), label)
              || other.labels().test(image.kind(), image.label()))
          && !Objects.equals(
              other.field().read(requireNonNull(before)), other.field().read(image.toElement()))) {
        throw RowOrder.matters(
            "`" + made.assignment() + "` changes " + other + ", on which another clause depends");
      }
    }
    for (Watched watched : affected) {
      if (!Objects.equals(
          watched.field.read(requireNonNull(before)), watched.field.read(image.toElement()))) {
        watched.broken |=
            change < watched.change
                || (watched.writer != null && !Arrays.equals(watched.writer, serial));
        watched.writer = serial;
      }
    }
  }

  /** Call it after all the element's changes. */
  void check(int change, int assumption, byte[] reader) {
    Watched watched = byChange.get(change).get(assumption);
    if (watched.broken || (watched.writer != null && !Arrays.equals(watched.writer, reader))) {
      WriteStep.Change source = step.changes().get(change);
      boolean merges = source.assignment().equals(Assignment.NOTHING);
      String field = watched.field.describe(source.assumed().get(assumption).elements());
      throw RowOrder.matters(
          (merges ? "MERGE looks for " : "`" + source.assignment() + "` reads ")
              + field
              + ", which is changed for another row, or earlier in its own");
    }
  }
}
