package io.cypherflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.NodeList;

/**
 * Holds the compiled classes of each Maven module to what they may use, so that arrows point one
 * way.
 */
class ArchitectureTest {
  private static final Map<String, List<JavaClass>> MODULES = new LinkedHashMap<>();
  private static final Map<String, String> MODULE_OF_CLASS = new HashMap<>();

  /** What Flink does not offer to programs. */
  private static final String FLINK_INTERNALS =
      "org\\.apache\\.flink\\.(runtime|optimizer|client)\\..*";

  /** The only way to tell Flink that a failure would come again. */
  private static final String NO_RESTART =
      "org.apache.flink.runtime.execution.SuppressRestartsException";

  @BeforeAll
  static void readModules() throws Exception {
    NodeList listed =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse("../pom.xml")
            .getElementsByTagName("module");
    for (int i = 0; i < listed.getLength(); i++) {
      String folder = listed.item(i).getTextContent();
      if (folder.startsWith("cypher-")) {
        String module = folder.substring("cypher-".length());
        MODULES.put(
            module,
            new ClassFileImporter()
                .importPath(Path.of("..", folder, "target/classes")).stream().toList());
        MODULES.get(module).forEach(type -> MODULE_OF_CLASS.put(type.getName(), module));
      }
    }
  }

  @Test
  void everyModuleHasARuleAndClasses() throws Exception {
    String[] rules =
        getClass()
            .getDeclaredMethod("aModuleUsesOnly", String.class, String.class, String.class)
            .getAnnotation(CsvSource.class)
            .value();
    assertThat(Arrays.stream(rules).map(rule -> rule.split(",")[0]))
        .containsExactlyInAnyOrderElementsOf(MODULES.keySet());
    assertThat(MODULES.values()).allSatisfy(classes -> assertThat(classes).isNotEmpty());
  }

  @ParameterizedTest
  @CsvSource({
    "values, '', org.apache.commons.text",
    "parser, values, org.antlr",
    "statistics, values, com.fasterxml com.dynatrace",
    "embedding, values, ''",
    "planner, values parser statistics embedding, ''",
    "kernels, values parser statistics embedding planner, ''",
    "operators, values parser statistics embedding planner kernels, org.apache.flink org.gradoop.common com.fasterxml",
    "files, values, org.apache.flink org.apache.commons org.slf4j",
    "io, values embedding planner kernels operators files, org.apache.arrow.flatbuf com.google.flatbuffers org.apache.flink org.gradoop.common org.gradoop.gdl org.antlr org.xml.sax com.dynatrace de.siegmar com.fasterxml org.apache.parquet org.apache.hadoop.conf io.airlift org.brotli org.slf4j",
    "store, values statistics embedding planner kernels operators files, org.apache.flink org.gradoop.common org.apache.arrow.flatbuf com.google.flatbuffers com.fasterxml org.slf4j",
    "algorithms, values parser embedding planner kernels operators, org.apache.flink",
    "minicluster, values statistics kernels operators files, org.apache.flink org.gradoop.common org.slf4j",
    "engine, values parser statistics embedding planner kernels operators files io store algorithms minicluster, org.apache.flink org.gradoop org.apache.commons.io org.slf4j com.fasterxml de.siegmar",
    "api, values parser statistics embedding planner kernels operators files io store minicluster engine, org.apache.flink org.gradoop org.slf4j",
    "server, values planner engine, io.netty",
    "cli, values parser statistics planner kernels operators files io store minicluster engine server, org.apache.flink org.gradoop org.apache.commons.text com.fasterxml picocli org.jline"
  })
  void aModuleUsesOnly(String module, String modules, String libraries) {
    List<String> below = List.of((module + " " + modules).trim().split(" "));
    List<String> prefixes = List.of(("java org.jspecify " + libraries).trim().split(" "));
    assertThat(
            usedBy(module)
                .filter(
                    name ->
                        MODULE_OF_CLASS.containsKey(name)
                            ? !below.contains(MODULE_OF_CLASS.get(name))
                            : prefixes.stream().noneMatch(name::startsWith)))
        .isEmpty();
  }

  @Test
  void onlyTheEmbeddedClusterUsesFlinksInternals() {
    assertThat(
            MODULES.keySet().stream()
                .filter(
                    module ->
                        usedBy(module)
                            .anyMatch(
                                name -> name.matches(FLINK_INTERNALS) && !name.equals(NO_RESTART))))
        .containsExactly("minicluster");
  }

  /** The API's value classes are left out, since they print and check themselves as Cypher does. */
  @TestFactory
  Stream<DynamicTest> thePackagesOfAModuleHaveNoCycle() {
    return MODULES.keySet().stream()
        .map(
            module ->
                DynamicTest.dynamicTest(
                    module,
                    () ->
                        SlicesRuleDefinition.slices()
                            .matching(module.equals("values") ? "io.cypherflow.(**)" : "(**)")
                            .should()
                            .beFreeOfCycles()
                            .check(
                                new ClassFileImporter()
                                    .importPath(
                                        Path.of("..", "cypher-" + module, "target/classes")))));
  }

  private static Stream<String> usedBy(String module) {
    return MODULES.get(module).stream()
        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
        .map(dependency -> dependency.getTargetClass().getBaseComponentType())
        .filter(type -> !type.isPrimitive())
        .map(JavaClass::getName)
        .distinct();
  }
}
