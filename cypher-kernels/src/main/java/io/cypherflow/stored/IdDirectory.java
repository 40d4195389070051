package io.cypherflow.stored;

/**
 * Finds the number of one segment's vertex by its id, in chunks that are sorted by {@link IdHash}.
 */
record IdDirectory(ChunkIndex index) {

  /** Takes an id's hash and its last four bytes, and gives -1 if no vertex has it. */
  int numberOf(long hash, int low) {
    int prefix = IdHash.prefix(hash);
    int chunk = index.find(prefix);
    if (chunk == index.chunks.length) {
      return -1;
    }
    Chunk range = index.chunks[chunk];
    ChunkData ids = index.data(chunk);
    double rowsPerPrefix = range.rows() / (range.last() - range.first() + 1.0);
    int from = 0;
    int to = range.rows() - 1;
    double guess = (prefix - range.first()) * rowsPerPrefix;
    // Hashes are evenly spread, so a few guesses find the row. Halving ends the search if they do
    // not.
    for (int guesses = 0; from <= to; guesses++) {
      int row = guesses < 5 ? (int) Math.max(from, Math.min(to, guess)) : (from + to) >>> 1;
      long found = IdHash.of(ids.idHigh(row), ids.idLow(row));
      int order =
          found == hash
              ? Integer.compareUnsigned(ids.idLow(row), low)
              : Long.compareUnsigned(found, hash);
      if (order == 0) {
        return ids.numbers(ChunkData.Link.VERTEX).get(row);
      }
      from = order < 0 ? row + 1 : from;
      to = order < 0 ? to : row - 1;
      guess = row + (prefix - IdHash.prefix(found)) * rowsPerPrefix;
    }
    return -1;
  }
}
