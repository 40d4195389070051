package io.cypherflow.objects;

import io.cypherflow.serializer.ConvertedType;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.BasicTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.typeutils.PojoField;
import org.apache.flink.api.java.typeutils.PojoTypeInfo;

/**
 * The Flink types of a program's records. Kryo, which Flink would fall back on, cannot build a
 * record.
 */
public final class RecordType {
  private RecordType() {}

  /** The components of a public record can be keys by their names. */
  public static <R> TypeInformation<R> of(Class<R> type) {
    if (!Modifier.isPublic(type.getModifiers())) {
      return new ConvertedType<>(
          type, FromJava.function(), () -> ToJava.of(type, type.getSimpleName()));
    }
    List<PojoField> fields = new ArrayList<>();
    for (java.lang.reflect.Field field : type.getDeclaredFields()) {
      if (!Modifier.isStatic(field.getModifiers())) {
        fields.add(new PojoField(field, of(type, field.getName(), field.getType())));
      }
    }
    return new PojoTypeInfo<>(type, fields);
  }

  private static <T> TypeInformation<T> of(Class<?> owner, String name, Class<T> type) {
    return type.isPrimitive()
            || (type.getPackageName().equals("java.lang") && BasicTypeInfo.getInfoFor(type) != null)
        ? BasicTypeInfo.getInfoFor(type)
        : new ConvertedType<>(
            type,
            FromJava.function(),
            () ->
                ToJava.of(
                    Stream.of(owner.getRecordComponents())
                        .filter(component -> component.getName().equals(name))
                        .findFirst()
                        .orElseThrow()
                        .getGenericType(),
                    name));
  }
}
