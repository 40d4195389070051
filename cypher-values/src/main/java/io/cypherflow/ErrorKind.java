package io.cypherflow;

import org.jspecify.annotations.NullMarked;

/** What kind of fault a {@link CypherException} reports. */
@NullMarked
public enum ErrorKind {
  /** The query is malformed, or wrong whatever the data is. */
  SYNTAX_ERROR("SyntaxError"),
  /** The query uses a parameter that has no value. */
  PARAMETER_MISSING("ParameterMissing"),
  /** An operation met a value of a type it does not take. */
  TYPE_ERROR("TypeError"),
  /** A value has the right type but is out of range or malformed. */
  ARGUMENT_ERROR("ArgumentError"),
  /** Integer overflow or division by zero. */
  ARITHMETIC_ERROR("ArithmeticError"),
  /** Valid Cypher that this engine does not run, such as a write clause in {@code cypherTable}. */
  UNSUPPORTED("Unsupported"),
  /** A file is missing, broken or cannot be written. */
  DATA_ERROR("DataError"),
  /** The Flink job failed for a reason outside the query and its data. */
  EXECUTION_ERROR("ExecutionError"),
  /** A {@code MERGE} looks for a value that equals nothing, such as null. */
  SEMANTIC_ERROR("SemanticError"),
  /** A statement reads or changes an element that it has deleted. */
  ENTITY_NOT_FOUND("EntityNotFound"),
  /** A deleted vertex still has edges. */
  CONSTRAINT_VERIFICATION_FAILED("ConstraintVerificationFailed"),
  /** Two elements have values that a constraint demands to be unique. */
  CONSTRAINT_VALIDATION_FAILED("ConstraintValidationFailed"),
  /** A procedure does not exist, or has failed. */
  PROCEDURE_ERROR("ProcedureError");

  private final String title;

  ErrorKind(String title) {
    this.title = title;
  }

  /** The name in openCypher's spelling, such as {@code SyntaxError}. */
  public String title() {
    return title;
  }
}
