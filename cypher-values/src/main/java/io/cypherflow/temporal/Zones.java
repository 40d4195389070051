package io.cypherflow.temporal;

import java.time.ZoneId;
import java.util.Map;
import java.util.TreeMap;

/** Finds a time zone by its offset, or by its name in any case and with blanks for underscores. */
final class Zones {
  private Zones() {}

  static ZoneId named(String name) {
    String id = name.replace(' ', '_');
    return ZoneId.of(
        id.startsWith("+") || id.startsWith("-") ? id : Names.SPELLINGS.getOrDefault(id, id));
  }

  /** Loaded on first use. */
  private static final class Names {
    static final Map<String, String> SPELLINGS = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    static {
      SPELLINGS.put("Z", "Z");
      ZoneId.getAvailableZoneIds().forEach(id -> SPELLINGS.put(id, id));
    }
  }
}
