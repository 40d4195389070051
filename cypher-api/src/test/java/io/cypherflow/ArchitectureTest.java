package io.cypherflow;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds each module's packages to what they may use, so that the arrows point one way. */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.cypherflow");

  private static final Map<String, String> MODULES =
      Map.of(
          "values", "values temporal functions",
          "parser", "grammar syntax binder query",
          "model", "statistics",
          "statistics", "census epgm",
          "planner", "plan estimate planner rewrite",
          "embedding", "embedding",
          "operators", "eval flow scan lowering",
          "io", "files gradoop snb csv snap gdl generate export results");

  @ParameterizedTest
  @CsvSource({
    "values,     '',                                        ''",
    "parser,     values,                                    org.antlr",
    "model,      values,                                    com.fasterxml",
    "statistics, values model,                              org.apache.flink org.gradoop com.dynatrace com.fasterxml",
    "planner,    values parser model,                       ''",
    "embedding,  values,                                    org.apache.flink",
    "operators,  values parser statistics planner embedding, org.apache.flink org.gradoop.common",
    "io,         values statistics embedding operators,     org.apache.flink org.gradoop.common com.fasterxml org.jline com.dynatrace de.siegmar org.gradoop.gdl org.antlr org.slf4j"
  })
  void aModuleUsesOnlyThoseBelowIt(String module, String below, String libraries) {
    Stream<String> others = Stream.of("java..", "org.jspecify..", "io.cypherflow", "");
    Stream<String> allowed =
        Stream.of(
                others,
                packages(module + " " + below),
                words(libraries).map(library -> library + ".."))
            .flatMap(part -> part);
    classes()
        .that()
        .resideInAnyPackage(packages(module).toArray(String[]::new))
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(allowed.toArray(String[]::new))
        .check(CLASSES);
  }

  private static Stream<String> packages(String modules) {
    return words(modules)
        .map(MODULES::get)
        .flatMap(ArchitectureTest::words)
        .map(name -> "io.cypherflow." + name);
  }

  private static Stream<String> words(String text) {
    return Arrays.stream(text.split(" ")).filter(word -> !word.isEmpty());
  }
}
