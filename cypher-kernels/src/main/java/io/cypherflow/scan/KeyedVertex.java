package io.cypherflow.scan;

/** An element whose id comes from a key that a user has given it, and may have given twice. */
public interface KeyedVertex extends ElementCursor {

  /** The start of a sentence, as in "The id `7`". */
  String describeKey();

  /** What to do if the key is repeated. */
  String advice();
}
