package io.cypherflow.scan;

import io.cypherflow.kernel.Opener;
import io.cypherflow.kernel.Task;
import io.cypherflow.values.Kind;
import java.io.Serializable;
import java.util.function.Predicate;

/** A pass over the elements with some labels, whatever their ends are. */
public record LabelPass(
    Kind kind,
    LabelPass.Test labels,
    boolean acceptsDangling,
    String name,
    Opener<ElementHandler> handler)
    implements ElementPass {
  /** Takes an EPGM label. */
  public interface Test extends Predicate<String>, Serializable {}

  /** The same pass, for a source whose vertices no longer have the labels that it knows them by. */
  public static ElementPass withAnyEnds(ElementPass pass) {
    return new LabelPass(pass.kind(), pass::accepts, pass.acceptsDangling(), pass.name(), pass);
  }

  @Override
  public boolean accepts(String label) {
    return labels.test(label);
  }

  @Override
  public ElementHandler open(Task task) {
    return handler.open(task);
  }
}
