package io.cypherflow.serving;

/** A transaction has ended for a reason other than a fault of its statement. */
public final class TransactionFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why it has ended. */
  public enum Reason {
    /** The graph takes no writes. */
    READ_ONLY_GRAPH,
    /** The client has said that the transaction only reads. */
    READ_ONLY_TRANSACTION,
    /** Another has committed since it read. It may succeed if it is tried again. */
    OUTDATED,
    /** Its turn to write has not come in time. It may succeed if it is tried again. */
    BUSY,
    TIMED_OUT,
    OUT_OF_MEMORY,
    CANCELLED
  }

  private final Reason reason;

  public TransactionFailure(Reason reason, String message) {
    super(message, null, false, false);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }
}
