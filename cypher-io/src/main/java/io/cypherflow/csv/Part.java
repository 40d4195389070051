package io.cypherflow.csv;

import io.cypherflow.input.InputFile;

/**
 * One file of a table, with the header that holds for it.
 *
 * @param ownHeader whether that header is in the file itself
 */
record Part(Table table, InputFile input, Heading heading, boolean ownHeader) {
  Header header() {
    return heading.header();
  }

  Part with(Header other) {
    return new Part(
        table,
        input,
        new Heading(heading.delimiter(), heading.row(), heading.below(), other),
        ownHeader);
  }
}
