package io.cypherflow.scan;

import java.io.Serializable;
import java.util.Collection;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * How a graph spells its property keys.
 *
 * <p>A header such as {@code ID,CITY} gives the keys {@code id} and {@code city}, which are found
 * in any letter case. That must hold for what is written too, or {@code SET n.CITY} would start a
 * second property beside the first. So in such a graph new elements ignore case as well, and a key
 * that is written takes the spelling that the graph has for it.
 */
public final class KeySpelling implements Serializable {
  private static final long serialVersionUID = 1;

  /** Keys are as they are written. */
  public static final KeySpelling EXACT = new KeySpelling(false);

  private final boolean ignoresCase;
  private final TreeSet<String> exact = new TreeSet<>();
  private final TreeMap<String, String> known = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private KeySpelling(boolean ignoresCase) {
    this.ignoresCase = ignoresCase;
  }

  /** That of a graph that ignores case, and has these keys. */
  public static KeySpelling ignoringCase(Collection<String> keys) {
    KeySpelling spelling = new KeySpelling(true);
    spelling.exact.addAll(keys);
    spelling.exact.forEach(key -> spelling.known.put(key, key));
    return spelling;
  }

  /** The same once these keys have been written. Each that is new keeps its first spelling. */
  public KeySpelling with(Supplier<Stream<String>> written) {
    if (!ignoresCase) {
      return this;
    }
    KeySpelling more = ignoringCase(exact);
    written.get().filter(key -> more.known.putIfAbsent(key, key) == null).forEach(more.exact::add);
    return more;
  }

  public boolean ignoresCase() {
    return ignoresCase;
  }

  /** The key under which a property that is written so is kept. */
  public String of(String written) {
    return exact.contains(written) ? written : known.getOrDefault(written, written);
  }
}
