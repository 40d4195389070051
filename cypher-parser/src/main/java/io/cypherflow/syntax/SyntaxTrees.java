package io.cypherflow.syntax;

import io.cypherflow.Position;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks into syntax trees, which are made of records, lists and plain values. */
public final class SyntaxTrees {
  private static final ClassValue<List<Method>> ACCESSORS =
      new ClassValue<>() {
        @Override
        protected List<Method> computeValue(Class<?> type) {
          return Stream.of(type.getRecordComponents())
              .filter(part -> part.getType() != Position.class)
              .map(RecordComponent::getAccessor)
              .toList();
        }
      };

  private SyntaxTrees() {}

  /**
   * Whether two trees differ only in blanks, parentheses and the case of keywords and functions.
   */
  public static boolean same(@Nullable Object first, @Nullable Object second) {
    if (first instanceof Syntax.FunctionCall a && second instanceof Syntax.FunctionCall b) {
      return a.name().equalsIgnoreCase(b.name())
          && a.distinct() == b.distinct()
          && same(a.arguments(), b.arguments());
    } else if (first instanceof Statement.Item a && second instanceof Statement.Item b) {
      return same(a.expression(), b.expression()) && same(a.alias(), b.alias());
    } else if (first instanceof List<?> a && second instanceof List<?> b) {
      return a.size() == b.size()
          && IntStream.range(0, a.size()).allMatch(i -> same(a.get(i), b.get(i)));
    } else if (first instanceof Record a && second instanceof Record b) {
      return a.getClass() == b.getClass() && same(parts(a), parts(b));
    }
    return Objects.equals(first, second);
  }

  /** Whether some node of a tree passes the test. */
  public static boolean contains(@Nullable Object tree, Predicate<Object> test) {
    if (tree instanceof List<?> items) {
      return items.stream().anyMatch(item -> contains(item, test));
    }
    return tree instanceof Record node && (test.test(node) || contains(parts(node), test));
  }

  /** By reflection, so that no new kind of node can be forgotten. */
  private static List<@Nullable Object> parts(Record node) {
    List<@Nullable Object> parts = new ArrayList<>();
    try {
      for (Method part : ACCESSORS.get(node.getClass())) {
        parts.add(part.invoke(node));
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Every node of a syntax tree is public", e);
    }
    return parts;
  }
}
