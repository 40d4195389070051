package io.cypherflow.server;

import io.cypherflow.CypherException;
import io.cypherflow.packstream.MalformedMessage;
import io.cypherflow.serving.TransactionFailure;

/**
 * What a client is told when a request fails. Drivers retry the codes with {@code TransientError}.
 */
final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  static final String INVALID = "Neo.ClientError.Request.Invalid";

  private final String code;

  Failure(String code, String message) {
    super(message, null, false, false);
    this.code = code;
  }

  static Failure of(Throwable thrown) {
    if (thrown instanceof Failure failure) {
      return failure;
    } else if (thrown instanceof MalformedMessage) {
      return new Failure(INVALID, String.valueOf(thrown.getMessage()));
    } else if (thrown instanceof TransactionFailure failure) {
      return new Failure("Neo." + code(failure.reason()), String.valueOf(thrown.getMessage()));
    } else if (thrown instanceof CypherException failure) {
      return new Failure("Neo." + code(failure), String.valueOf(thrown.getMessage()));
    }
    return new Failure(
        "Neo.DatabaseError.General.UnknownError", "The server has failed: " + thrown);
  }

  private static String code(TransactionFailure.Reason reason) {
    return switch (reason) {
      case READ_ONLY_GRAPH -> "ClientError.General.WriteOnReadOnlyAccessDatabase";
      case READ_ONLY_TRANSACTION -> "ClientError.Statement.AccessMode";
      case OUTDATED -> "TransientError.Transaction.Outdated";
      case BUSY -> "TransientError.Transaction.LockAcquisitionTimeout";
      case TIMED_OUT -> "ClientError.Transaction.TransactionTimedOut";
      case OUT_OF_MEMORY -> "ClientError.General.TransactionOutOfMemoryError";
      case CANCELLED -> "ClientError.Transaction.Terminated";
    };
  }

  private static String code(CypherException failure) {
    return switch (failure.kind()) {
      case SYNTAX_ERROR,
          PARAMETER_MISSING,
          TYPE_ERROR,
          ARGUMENT_ERROR,
          ARITHMETIC_ERROR,
          SEMANTIC_ERROR,
          ENTITY_NOT_FOUND ->
          "ClientError.Statement." + failure.kind().title();
      case UNSUPPORTED -> "ClientError.Statement.UnsupportedOperationError";
      case DATA_ERROR -> "ClientError.Statement.ExternalResourceFailed";
      case EXECUTION_ERROR -> "DatabaseError.Statement.ExecutionFailed";
      case CONSTRAINT_VERIFICATION_FAILED, CONSTRAINT_VALIDATION_FAILED ->
          "ClientError.Schema.ConstraintValidationFailed";
      // Only the check of a statement, which finds an unknown name, knows a place in its text.
      case PROCEDURE_ERROR ->
          failure.position().isPresent()
              ? "ClientError.Procedure.ProcedureNotFound"
              : "ClientError.Procedure.ProcedureCallFailed";
    };
  }

  String code() {
    return code;
  }

  /** Whether the connection is closed after it. */
  boolean isFatal() {
    return code.equals(INVALID) || code.contains(".Security.");
  }
}
