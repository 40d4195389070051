package io.cypherflow.flow;

/** Reads what Flink and Gradoop have no method for. Their versions are the last of their lines. */
public final class PrivateFields {
  private PrivateFields() {}

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public static <T> T read(Class<?> declaring, String name, Object owner) {
    try {
      java.lang.reflect.Field field = declaring.getDeclaredField(name);
      field.setAccessible(true);
      return (T) field.get(owner);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("This version of " + declaring + " has no field " + name, e);
    }
  }
}
