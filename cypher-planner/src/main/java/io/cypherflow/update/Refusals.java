package io.cypherflow.update;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;

/** Says that a statement would need its rows to run one after the other. */
public final class Refusals {
  private Refusals() {}

  public static CypherException dependsOnRowOrder(String cause, String advice) {
    return new CypherException(
        ErrorKind.UNSUPPORTED,
        "The result would depend on rows seeing each other's writes: " + cause + ". " + advice);
  }
}
