package io.cypherflow.server;

import java.io.File;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Where a server listens, whom it lets in, and what a client may use of it.
 *
 * @param version that of Cypherflow, which clients are told
 * @param tls null for connections in plain text, which only loopback may have
 * @param timeout the longest that a transaction may last. A client can ask for less.
 * @param idleTimeout the longest that a writer may be silent, or any client may leave its rows
 *     unread
 * @param slow a statement that takes this long is logged
 */
public record ServerSettings(
    String host,
    int port,
    Credentials credentials,
    @Nullable Tls tls,
    String version,
    int connections,
    Duration timeout,
    Duration idleTimeout,
    Duration slow) {

  /** Files in PEM format: a chain of certificates, and a private key in PKCS #8. */
  public record Tls(File certificate, File key) {}
}
