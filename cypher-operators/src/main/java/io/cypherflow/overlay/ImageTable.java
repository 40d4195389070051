package io.cypherflow.overlay;

import io.cypherflow.ElementId;
import io.cypherflow.change.ElementImage;
import io.cypherflow.embedding.ByteKey;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.OrderKey;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The images of one kind in a {@link HeapLayer}, with an index for each thing that a scan has asked
 * by.
 */
final class ImageTable {
  private final Map<ElementId, ElementImage> images = new LinkedHashMap<>();

  /** By a property's key, or by the place of an edge's end. */
  private final Map<Object, Map<Object, Set<ElementId>>> indexes = new HashMap<>();

  Collection<ElementImage> all() {
    return images.values();
  }

  /** Null removes the image. Gives the one that was there. */
  @Nullable ElementImage put(ElementId id, @Nullable ElementImage image) {
    ElementImage old = image == null ? images.remove(id) : images.put(id, image);
    indexes.forEach(
        (by, index) -> {
          if (old != null) {
            index.computeIfPresent(
                entry(old, by), (entry, ids) -> ids.remove(id) && ids.isEmpty() ? null : ids);
          }
          if (image != null) {
            add(image, by, index);
          }
        });
    return old;
  }

  private static void add(ElementImage image, Object by, Map<Object, Set<ElementId>> index) {
    Object entry = entry(image, by);
    if (entry != null) {
      index.computeIfAbsent(entry, unused -> new LinkedHashSet<>(2)).add(image.id());
    }
  }

  private static @Nullable Object entry(ElementImage image, Object by) {
    if (by instanceof Integer end) {
      return image.ends().get(end);
    }
    Object value = Decimals.rounded(image.property((String) by));
    return value == null ? null : new ByteKey(OrderKey.of(value));
  }

  Stream<ElementImage> withIds(Collection<ElementId> ids) {
    return ids.stream().map(images::get).filter(Objects::nonNull);
  }

  /** Takes zero for the source, and one for the target. */
  Stream<ElementImage> withEnd(int end, Collection<ElementId> vertices) {
    return find(end, vertices.stream());
  }

  Stream<ElementImage> withValue(String key, List<Object> values) {
    return find(key, values.stream().map(value -> new ByteKey(OrderKey.of(value))).distinct());
  }

  private Stream<ElementImage> find(Object by, Stream<?> entries) {
    Map<Object, Set<ElementId>> index =
        indexes.computeIfAbsent(
            by,
            unused -> {
              Map<Object, Set<ElementId>> built = new HashMap<>();
              images.values().forEach(image -> add(image, by, built));
              return built;
            });
    return entries.flatMap(entry -> withIds(index.getOrDefault(entry, Set.of())));
  }
}
