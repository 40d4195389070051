package io.cypherflow.scan;

import io.cypherflow.kernel.Opener;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.Task;
import io.cypherflow.values.Kind;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A pass that wants what another selection does, with a handler of its own. */
public record PassAround(ElementPass wanted, Opener<ElementHandler> handler)
    implements ElementPass {
  /** A pass whose handler sees only the elements that pass a test. */
  public static ElementPass filtering(ElementPass pass, Opener<Predicate<ElementCursor>> test) {
    return new PassAround(
        pass,
        task -> {
          Predicate<ElementCursor> passes = test.open(task);
          ElementHandler handler = pass.open(task);
          return new ElementHandler() {
            @Override
            public void scan(ElementCursor element, Output out) {
              if (passes.test(element)) {
                handler.scan(element, out);
              }
            }

            @Override
            public void flush(Output out) {
              handler.flush(out);
            }
          };
        });
  }

  @Override
  public ElementHandler open(Task task) {
    return handler.open(task);
  }

  @Override
  public String name() {
    return wanted.name();
  }

  @Override
  public Kind kind() {
    return wanted.kind();
  }

  @Override
  public boolean accepts(String label) {
    return wanted.accepts(label);
  }

  @Override
  public boolean acceptsEnds(String source, String target) {
    return wanted.acceptsEnds(source, target);
  }

  @Override
  public boolean acceptsDangling() {
    return wanted.acceptsDangling();
  }

  @Override
  public boolean acceptsValues(Function<String, @Nullable ValueRange> ranges) {
    return wanted.acceptsValues(ranges);
  }
}
