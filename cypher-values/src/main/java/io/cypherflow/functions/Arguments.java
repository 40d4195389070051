package io.cypherflow.functions;

import static java.util.Objects.requireNonNull;

import io.cypherflow.GraphPath;
import io.cypherflow.values.Values;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The arguments of one call. Their types have been checked against the function's parameters. */
public final class Arguments {
  private final @Nullable Object[] values;

  Arguments(@Nullable Object[] values) {
    this.values = values;
  }

  public int count() {
    return values.length;
  }

  public @Nullable Object orNull(int index) {
    return values[index];
  }

  public Object get(int index) {
    return requireNonNull(values[index]);
  }

  /** A copy of all arguments. */
  public List<@Nullable Object> all() {
    return Arrays.asList(values.clone());
  }

  /** The argument, or a default where the call leaves it out. */
  public @Nullable Object orElse(int index, Object otherwise) {
    return index < values.length ? values[index] : otherwise;
  }

  public String string(int index) {
    return (String) get(index);
  }

  long integer(int index) {
    return (Long) get(index);
  }

  double number(int index) {
    return ((Number) get(index)).doubleValue();
  }

  List<@Nullable Object> list(int index) {
    return Values.list(values[index]);
  }

  Map<String, @Nullable Object> map(int index) {
    return Values.map(values[index]);
  }

  GraphPath path(int index) {
    return (GraphPath) get(index);
  }
}
