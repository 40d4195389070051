package io.cypherflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * What a release's user docs show must stay. {@code surface.txt} lists those signatures and flags,
 * with the Gradoop methods that they inherit.
 */
class ReleasedSurfaceTest {
  @Test
  void everyReleasedSignatureAndFlagIsStillThere() throws Exception {
    List<String> released = Files.readAllLines(Path.of("src/test/resources/released/surface.txt"));
    List<String> classes =
        released.stream()
            .filter(line -> line.startsWith("io."))
            .map(line -> line.split(" ")[0])
            .distinct()
            .toList();
    assertThat(classes).contains("io.cypherflow.LogicalGraph");
    assertThat(surface(classes)).containsAll(released);
  }

  static Set<String> surface(List<String> classes) throws ClassNotFoundException {
    Set<String> lines = new TreeSet<>();
    for (String name : classes) {
      signatures(Class.forName(name))
          .forEach(
              line ->
                  lines.add(
                      name
                          + " "
                          + line.replaceAll(
                              "\\b(java\\.lang|java\\.util|io\\.cypherflow)\\.(?=[A-Z])", "")));
    }
    for (Class<?> command : Main.class.getAnnotation(CommandLine.Command.class).subcommands()) {
      addFlags("cypherflow", new CommandLine(command), lines);
    }
    return lines;
  }

  private static Stream<String> signatures(Class<?> type) {
    return Stream.of(
            Stream.of(Modifier.toString(type.getModifiers() & ~Modifier.FINAL)),
            supertypes(type).map(it -> "is a " + it.getName()),
            Arrays.stream(type.getConstructors()).map(it -> "new" + parameters(it)),
            Arrays.stream(type.getFields())
                .map(it -> it.getName() + ": " + it.getGenericType().getTypeName()),
            Arrays.stream(type.getMethods())
                .filter(it -> !it.getDeclaringClass().getName().startsWith("java."))
                .map(ReleasedSurfaceTest::signature))
        .flatMap(lines -> lines);
  }

  private static Stream<Class<?>> supertypes(Class<?> type) {
    return Stream.concat(
            Stream.<Class<?>>ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
        .filter(it -> it != Object.class);
  }

  private static String signature(Method method) {
    return (Modifier.isStatic(method.getModifiers()) ? "static " : "")
        + method.getName()
        + parameters(method)
        + ": "
        + method.getReturnType().getTypeName();
  }

  private static String parameters(Executable member) {
    return Arrays.stream(member.getGenericParameterTypes())
        .map(Type::getTypeName)
        .collect(Collectors.joining(", ", "(", ")"));
  }

  private static void addFlags(String parent, CommandLine command, Set<String> lines) {
    String name = parent + " " + command.getCommandName();
    lines.add(name);
    for (ArgSpec argument : command.getCommandSpec().args()) {
      for (String flag :
          argument instanceof OptionSpec option
              ? option.names()
              : new String[] {argument.paramLabel()}) {
        String line =
            name
                + " "
                + flag
                + " takes "
                + argument.arity()
                + (argument.required() ? ", required" : "");
        lines.add(line);
        if (argument.completionCandidates() != null) {
          argument
              .completionCandidates()
              .forEach(value -> lines.add(name + " " + flag + " " + value));
        }
      }
    }
    command.getSubcommands().values().forEach(below -> addFlags(name, below, lines));
  }
}
