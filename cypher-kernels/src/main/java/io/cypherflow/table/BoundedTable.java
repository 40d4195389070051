package io.cypherflow.table;

import io.cypherflow.values.Thresholds;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A hash table in which one task gathers what belongs together, before a shuffle. It is emptied
 * whenever it is full, so a key may come out several times.
 */
public final class BoundedTable<K, V> {
  private final Map<K, V> entries = new LinkedHashMap<>();
  private final long maxBytes;
  private long bytes;

  public BoundedTable(long maxBytes) {
    this.maxBytes = Thresholds.lowered(maxBytes);
  }

  public @Nullable V get(K key) {
    return entries.get(key);
  }

  /** Takes about what the entry's objects take on the heap. */
  public void put(K key, V value, long size) {
    entries.put(key, value);
    bytes += size;
  }

  /** Says that an entry has grown. */
  public void charge(long size) {
    bytes += size;
  }

  public boolean isFull() {
    return bytes > maxBytes;
  }

  public void drain(BiConsumer<K, V> consumer) {
    entries.forEach(consumer);
    entries.clear();
    bytes = 0;
  }
}
