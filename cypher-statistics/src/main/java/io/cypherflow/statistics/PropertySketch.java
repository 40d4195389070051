package io.cypherflow.statistics;

import com.dynatrace.hash4j.distinctcount.UltraLogLog;
import com.dynatrace.hash4j.hashing.Hashing;
import io.cypherflow.statistics.GraphStatistics.PropertyStatistics;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Literals;
import io.cypherflow.values.OrderKey;
import java.io.Serializable;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Summarises one property's values in a fixed amount of memory. */
final class PropertySketch implements Serializable {
  private static final long serialVersionUID = 1;

  /** 4 kB for an error of about 1.2%. */
  private static final int PRECISION = 12;

  private static final int SAMPLE_SIZE = 4096;
  private static final int LONGEST_SAMPLED = 100;
  private static final int MAX_COMMON = 32;
  private static final int QUANTILES = 20;

  /**
   * Up to so many values, their hashes take less room than the sketch. Most rare keys have fewer.
   */
  private static final int FEW = 128;

  private long count;
  private long bytes;
  private final Set<Kind> kinds = EnumSet.noneOf(Kind.class);
  private final Set<Long> fewHashes = new HashSet<>();
  private byte @Nullable [] distinct;

  /** The values of the elements whose ids hash lowest: a fair sample, the same in every run. */
  private final TreeMap<Long, Object> sample = new TreeMap<>();

  void add(long elementHash, Object value) {
    count++;
    kinds.add(Kind.of(value));
    byte[] key = OrderKey.of(value);
    bytes += key.length;
    addHash(Hashing.komihash5_0().hashBytesToLong(key));
    if (sample.size() < SAMPLE_SIZE || elementHash < sample.lastKey()) {
      boolean small =
          value instanceof Number
              || Literals.start(value, 2 * LONGEST_SAMPLED).length() <= LONGEST_SAMPLED;
      // A long value keeps its place in the sample, under a stand-in that equals no other.
      offer(elementHash, small ? value : new byte[0]);
    }
  }

  private void addHash(long hash) {
    if (distinct == null && fewHashes.size() < FEW) {
      fewHashes.add(hash);
    } else if (distinct != null || !fewHashes.contains(hash)) {
      sketch().add(hash);
    }
  }

  private UltraLogLog sketch() {
    if (distinct == null) {
      UltraLogLog all = UltraLogLog.create(PRECISION);
      fewHashes.forEach(all::add);
      fewHashes.clear();
      distinct = all.getState();
    }
    return UltraLogLog.wrap(distinct);
  }

  private void offer(long hash, Object value) {
    sample.put(hash, value);
    if (sample.size() > SAMPLE_SIZE) {
      sample.pollLastEntry();
    }
  }

  PropertySketch merge(PropertySketch other) {
    count += other.count;
    bytes += other.bytes;
    kinds.addAll(other.kinds);
    other.fewHashes.forEach(this::addHash);
    if (other.distinct != null) {
      sketch().add(other.sketch());
    }
    other.sample.forEach(this::offer);
    return this;
  }

  PropertyStatistics finish() {
    long estimate =
        distinct == null ? fewHashes.size() : Math.round(sketch().getDistinctCountEstimate());
    return new PropertyStatistics(
        count,
        Math.max(1, Math.min(count, estimate)),
        common(),
        quantiles(),
        bytes / count,
        kinds.stream().map(Kind::title).toList());
  }

  private Map<String, Long> common() {
    Map<String, Long> seen = new TreeMap<>();
    sample.values().stream()
        .filter(value -> !(value instanceof byte[]))
        .forEach(value -> seen.merge(PropertyStatistics.nameOf(value), 1L, Long::sum));
    // In a true sample, a value seen only a few times may be there by chance.
    long needed = count > sample.size() ? 5 : 2;
    Map<String, Long> common = new LinkedHashMap<>();
    seen.entrySet().stream()
        .filter(entry -> entry.getValue() >= needed)
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(MAX_COMMON)
        .forEach(entry -> common.put(entry.getKey(), entry.getValue() * count / sample.size()));
    return common;
  }

  private List<Double> quantiles() {
    if (!sample.values().stream()
        .allMatch(value -> value instanceof Number n && Double.isFinite(n.doubleValue()))) {
      return List.of();
    }
    double[] sorted =
        sample.values().stream()
            .mapToDouble(value -> ((Number) value).doubleValue())
            .sorted()
            .toArray();
    return IntStream.rangeClosed(0, QUANTILES)
        .mapToObj(i -> sorted[i * (sorted.length - 1) / QUANTILES])
        .toList();
  }
}
