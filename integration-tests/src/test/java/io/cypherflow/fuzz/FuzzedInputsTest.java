package io.cypherflow.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Locale;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Replays the fuzzer's seeds, which are valid, and the inputs that have made it fail. */
class FuzzedInputsTest {
  @ParameterizedTest
  @EnumSource(FuzzTarget.class)
  void validInputIsReadAndBadInputIsRefused(FuzzTarget target) throws IOException {
    File[] inputs =
        new File("src/test/resources/fuzz/" + target.name().toLowerCase(Locale.ROOT)).listFiles();
    assertThat(inputs).isNotEmpty();
    for (File input : inputs) {
      assertThat(target.accepts(Files.readAllBytes(input.toPath())))
          .as(input.getName())
          .isEqualTo(!input.getName().startsWith("bad-"));
    }
  }
}
