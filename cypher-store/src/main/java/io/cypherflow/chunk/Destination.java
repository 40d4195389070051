package io.cypherflow.chunk;

import io.cypherflow.values.Constraint;
import java.io.Serializable;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where the chunks of one segment go.
 *
 * @param root the store, or a scratch folder; null to keep them in memory
 * @param folder inside the root
 * @param durable whether its files must outlast a power cut
 * @param constraints the graph's, which say what must be indexed
 */
public record Destination(
    @Nullable Path root, String folder, boolean durable, List<Constraint> constraints)
    implements Serializable {
  private static final SecureRandom NAMES = new SecureRandom();

  /** A name that no other writer, task or attempt takes. */
  public static String randomName() {
    return HexFormat.of().toHexDigits(NAMES.nextLong());
  }

  /** For a segment that is not saved. */
  public static Destination temporary(@Nullable Path root, List<Constraint> constraints) {
    return new Destination(root, "changes-" + randomName(), false, constraints);
  }
}
