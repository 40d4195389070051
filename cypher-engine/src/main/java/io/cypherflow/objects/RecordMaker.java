package io.cypherflow.objects;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Spelling;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the records of one class from Cypher's values, by the names of its components. */
public final class RecordMaker<R> {
  private final Class<R> type;
  private final List<String> names = new ArrayList<>();
  private final List<UnaryOperator<@Nullable Object>> conversions = new ArrayList<>();
  private final Constructor<R> constructor;

  public RecordMaker(Class<R> type) {
    this.type = type;
    if (!type.isRecord()) {
      throw Errors.argument(type.getName() + " is no record");
    }
    for (RecordComponent component : type.getRecordComponents()) {
      names.add(component.getName());
      conversions.add(
          ToJava.of(
              component.getGenericType(),
              "`" + type.getSimpleName() + "." + component.getName() + "`"));
    }
    try {
      constructor =
          type.getDeclaredConstructor(
              Stream.of(type.getRecordComponents())
                  .map(RecordComponent::getType)
                  .toArray(Class<?>[]::new));
      constructor.setAccessible(true);
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException("Every record has its canonical constructor", e);
    }
  }

  /** For the rows of a table. It fails at once if a component has no column. */
  public Function<List<@Nullable Object>, R> over(List<String> columns) {
    for (String name : names) {
      if (!columns.contains(name)) {
        String advice =
            columns.stream()
                .filter(column -> column.endsWith("." + name))
                .findFirst()
                .map(column -> "Write `" + column + " AS " + name + "`.")
                .orElse(Spelling.hint(name, columns));
        throw Errors.argument(
            ("`"
                    + type.getSimpleName()
                    + "."
                    + name
                    + "` has no column. The query returns "
                    + columns
                    + ". "
                    + advice)
                .strip());
      }
    }
    return row -> make(name -> row.get(columns.indexOf(name)));
  }

  R make(Function<String, @Nullable Object> values) {
    @Nullable Object[] arguments = new Object[names.size()];
    Arrays.setAll(arguments, i -> conversions.get(i).apply(values.apply(names.get(i))));
    try {
      return constructor.newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      Throwable cause = requireNonNullElse(e.getCause(), e);
      throw new CypherException(
          ErrorKind.ARGUMENT_ERROR, type.getSimpleName() + " refuses a row: " + cause, null, cause);
    }
  }
}
