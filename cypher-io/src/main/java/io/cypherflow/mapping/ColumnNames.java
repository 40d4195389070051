package io.cypherflow.mapping;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What the names of tables and columns suggest. */
final class ColumnNames {
  private static final Pattern WORD_BREAK =
      Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern KEY_SUFFIX =
      Pattern.compile("(id|key|code|no|nr|number|num|ref|fk)$");
  private static final Pattern UPWARDS =
      Pattern.compile(".*(parent|manager|reportsto|boss|supervisor|replyto).*");
  private static final Pattern END =
      Pattern.compile(
          "(from|to|src|dst|dest|source|target|destination|origin|start|end|sender|receiver|recipient|owner|author)(id|key|code)?|.*by|.*via");

  private ColumnNames() {}

  static List<String> words(String name) {
    return WORD_BREAK
        .splitAsStream(name)
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  private static String plain(String name) {
    return String.join("", words(name));
  }

  /** Without a prefix such as that of {@code o_custkey}. */
  private static String bare(String column) {
    return plain(column.replaceFirst("^\\p{L}{1,2}_(?=.{4})", ""));
  }

  static String singular(String name) {
    return name.equals("people")
        ? "person"
        : name.replaceFirst("(?<!mov|cook|ser)ies$", "y")
            .replaceFirst("(?<=ss|x|ch|sh)es$|(?<![su])s$", "");
  }

  static boolean isKeyLike(String column) {
    return KEY_SUFFIX.matcher(plain(column)).find();
  }

  /**
   * Whether the column is called after the table, as {@code billing_customer_id} and {@code
   * c_custkey} are after {@code customers}.
   */
  static boolean names(String column, String table) {
    List<String> words = words(table);
    String stem = KEY_SUFFIX.matcher(bare(column)).replaceFirst("").replaceFirst("\\d+$", "");
    String thing = singular(plain(table));
    return !words.isEmpty()
        && !stem.isEmpty()
        && (stem.endsWith(thing)
            || stem.equals(plain(table))
            || (words.size() == 1
                && stem.length() >= 4
                && isKeyLike(column)
                && thing.startsWith(stem)));
  }

  /** Whether two columns have one name that says more than {@code id}. */
  static boolean same(String column, String other) {
    return bare(column).equals(bare(other)) && !KEY_SUFFIX.matcher(bare(column)).matches();
  }

  /** Whether it usually names a row of its own table. */
  static boolean pointsUpwards(String column) {
    return UPWARDS.matcher(plain(column)).matches();
  }

  /**
   * Whether it names a part that any kind of thing can play, as {@code sender} or {@code id2} do.
   */
  static boolean isRole(String column) {
    return pointsUpwards(column)
        || END.matcher(plain(column)).matches()
        || plain(column).matches("(node|vertex)?(id|key)?\\d(id|key)?");
  }

  /** Whether it usually names a row of some table, without saying of which. */
  static boolean isReferenceLike(String column) {
    return pointsUpwards(column)
        || END.matcher(plain(column)).matches()
        || plain(column).matches(".+(id|key)\\d?");
  }

  /** As in {@code OrderLine} for {@code order_lines}. */
  static String label(String table) {
    List<String> words = new ArrayList<>(words(table));
    if (words.isEmpty()) {
      return "Row";
    }
    String last = words.get(words.size() - 1);
    words.set(words.size() - 1, last.length() > 2 ? singular(last) : last);
    return words.stream()
        .map(word -> word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1))
        .collect(Collectors.joining());
  }

  /** As in {@code SHIP_VIA} for {@code shipVia}, and {@code CUSTOMER} for {@code customer_id}. */
  static String type(String name) {
    List<String> words = words(name);
    boolean suffixed =
        words.size() > 1 && KEY_SUFFIX.matcher(words.get(words.size() - 1)).matches();
    return words.isEmpty()
        ? "REFERS_TO"
        : String.join("_", words.subList(0, words.size() - (suffixed ? 1 : 0)))
            .toUpperCase(Locale.ROOT);
  }
}
