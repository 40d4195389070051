package io.cypherflow.packstream;

/** Bytes that are no message, or one that cannot come at this point. */
public final class MalformedMessage extends RuntimeException {
  private static final long serialVersionUID = 1;

  public MalformedMessage(String reason) {
    super(reason, null, false, false);
  }
}
