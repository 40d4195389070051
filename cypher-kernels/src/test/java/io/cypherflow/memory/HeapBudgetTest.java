package io.cypherflow.memory;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.values.Thresholds;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import org.junit.jupiter.api.Test;

class HeapBudgetTest {
  @Test
  void twoJobsOnOneTaskManagerShareIt() throws Exception {
    HeapBudget ours = new HeapBudget("test.heap.shared", 100);
    URL classes = HeapBudget.class.getProtectionDomain().getCodeSource().getLocation();
    URL values = Thresholds.class.getProtectionDomain().getCodeSource().getLocation();
    try (URLClassLoader otherJob = new URLClassLoader(new URL[] {classes, values}, null)) {
      Class<?> copy = otherJob.loadClass(HeapBudget.class.getName());
      Constructor<?> constructor = copy.getDeclaredConstructor(String.class, long.class);
      Method take = copy.getDeclaredMethod("take", long.class);
      AccessibleObject.setAccessible(new AccessibleObject[] {constructor, take}, true);
      Object theirs = constructor.newInstance(ours.property(), ours.limit());
      assertThat(ours.take(60)).isTrue();
      assertThat(take.invoke(theirs, 60)).isEqualTo(false);
      ours.giveBack(60);
      assertThat(take.invoke(theirs, 60)).isEqualTo(true);
    }
  }
}
