package io.cypherflow.epgm;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.embedding.Embeddings;
import io.cypherflow.scan.ElementCursor.Id;
import java.util.Map;
import java.util.function.BiConsumer;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphElement;
import org.jspecify.annotations.Nullable;

/**
 * Reads one of Gradoop's elements. Nothing may keep it, because Gradoop's CSV source reuses one for
 * every line.
 */
public record EpgmCursor(EPGMElement stored, boolean ignoresKeyCase) implements StoredCursor {
  public EpgmCursor(EPGMElement stored) {
    this(stored, false);
  }

  @Override
  public void writeId(Id id, byte[] row, int entry) {
    GradoopId value =
        switch (id) {
          case OWN -> stored.getId();
          case SOURCE -> ((EPGMEdge) stored).getSourceId();
          case TARGET -> ((EPGMEdge) stored).getTargetId();
        };
    row[entry] = 1;
    System.arraycopy(value.toByteArray(), 0, row, entry + 1, Embeddings.ID_BYTES);
  }

  @Override
  public String label() {
    return requireNonNullElse(stored.getLabel(), "");
  }

  @Override
  public @Nullable Object property(String key) {
    Object value = key.isEmpty() ? null : EpgmProperties.get(stored.getProperties(), key);
    if (value == null && ignoresKeyCase && stored.getProperties() != null) {
      for (String own : stored.getProperties().getKeys()) {
        if (EpgmProperties.visibleKey(own).equalsIgnoreCase(key)) {
          return EpgmProperties.get(stored.getProperties(), EpgmProperties.visibleKey(own));
        }
      }
    }
    return value;
  }

  @Override
  public Map<String, Object> properties() {
    return EpgmProperties.all(stored.getProperties());
  }

  @Override
  public void forEachExact(BiConsumer<String, Object> visitor) {
    ExactValues.forEach(stored.getProperties(), visitor);
  }

  @Override
  public byte[] graphs() {
    return stored instanceof EPGMGraphElement member && member.getGraphIds() != null
        ? member.getGraphIds().toByteArray()
        : new byte[0];
  }
}
