package io.cypherflow.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The one user and password that a server takes. It keeps only their hashes. */
public final class Credentials {
  private static final long PENALTY_MILLIS = 250;

  private final byte[] user;
  private final byte[] password;

  /** Addresses share these locks, so that no number of them fills the heap. */
  private final List<Lock> gates =
      Stream.<Lock>generate(() -> new ReentrantLock(true)).limit(64).toList();

  public Credentials(String user, String password) {
    this.user = hash(user);
    this.password = hash(password);
  }

  /** A password that nobody can guess. */
  public static String newPassword() {
    byte[] random = new byte[15];
    new SecureRandom().nextBytes(random);
    return HexFormat.of().formatHex(random);
  }

  /** Hashes have one length, so the time that a comparison takes tells nothing. */
  private static byte[] hash(String text) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JVM has SHA-256", e);
    }
  }

  /**
   * Checks a login. Those of one address take turns, and a wrong one holds up the next, so more
   * connections do not make guessing faster.
   *
   * @param isOpen whether the client is still there when its turn comes
   */
  boolean admit(Map<String, @Nullable Object> login, InetAddress from, BooleanSupplier isOpen) {
    Lock gate = gates.get(Math.floorMod(from.hashCode(), gates.size()));
    gate.lock();
    try {
      if (!isOpen.getAsBoolean()) {
        return false;
      }
      boolean knownUser =
          login.get("principal") instanceof String name && MessageDigest.isEqual(hash(name), user);
      boolean knownPassword =
          login.get("credentials") instanceof String word
              && MessageDigest.isEqual(hash(word), password);
      if ("basic".equals(login.get("scheme")) && knownUser && knownPassword) {
        return true;
      }
      Thread.sleep(PENALTY_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      gate.unlock();
    }
    return false;
  }
}
