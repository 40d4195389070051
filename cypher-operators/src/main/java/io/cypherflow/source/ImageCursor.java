package io.cypherflow.source;

import io.cypherflow.ElementId;
import io.cypherflow.change.ElementImage;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.epgm.EpgmElements;
import io.cypherflow.epgm.ExactValues;
import io.cypherflow.epgm.GradoopValues;
import io.cypherflow.epgm.StoredCursor;
import io.cypherflow.flow.Chain;
import io.cypherflow.kernel.Opener;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementHandler;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.scan.ItemScanner;
import io.cypherflow.scan.PassAround;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.MapOperator;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.jspecify.annotations.Nullable;

/** Reads an element that a statement has created or changed, and takes the image of any other. */
public record ImageCursor(ElementImage image) implements StoredCursor {
  /** Gives each image in some rows to a pass. */
  public static Chain scan(Chain images, ElementPass pass, List<DataSet<byte[]>> broadcasts) {
    return images.then(
        pass.name(),
        task ->
            new ItemScanner(
                bytes -> reader -> reader.accept(new ImageCursor(ElementImage.read(bytes))),
                only(pass).open(task)),
        broadcasts,
        null);
  }

  public static <E extends EPGMElement> DataSet<E> toEpgm(Class<E> type, DataSet<byte[]> images) {
    MapFunction<byte[], E> building =
        bytes -> type.cast(new ImageCursor(ElementImage.read(bytes)).stored());
    return new MapOperator<>(images, TypeInformation.of(type), building, "Cypher")
        .name("Build " + type.getSimpleName());
  }

  /** A source may give more than is wanted. */
  public static ElementPass only(ElementPass pass) {
    return PassAround.filtering(
        pass,
        task -> {
          Map<String, Boolean> accepted = new HashMap<>();
          return element -> accepted.computeIfAbsent(element.label(), pass::accepts);
        });
  }

  /** A pass that gives the image of each element that another wants. */
  public static ElementPass capturing(ElementPass wanted, ElementId defaultGraph) {
    return only(new PassAround(wanted, capture(wanted.kind(), defaultGraph)));
  }

  /** Takes the graph of the elements that name none. */
  public static Opener<ElementHandler> capture(Kind kind, ElementId defaultGraph) {
    byte[] graphs = new ByteSink().writeId(defaultGraph).toArray();
    return task -> (element, out) -> out.collect(imageOf(element, kind, graphs).toBytes());
  }

  private static ElementImage imageOf(ElementCursor element, Kind kind, byte[] defaultGraph) {
    if (element instanceof ImageCursor known) {
      return known.image;
    }
    ElementImage image =
        new ElementImage(
            element.id(Id.OWN),
            kind == Kind.VERTEX ? List.of() : List.of(element.id(Id.SOURCE), element.id(Id.TARGET)),
            element.label(),
            element instanceof StoredCursor stored ? stored.graphs() : defaultGraph,
            element.ignoresKeyCase());
    ExactValues.forEach(
        element,
        (key, exact) -> {
          image.properties().compute(key, (same, none) -> ExactValues.toCypher(exact));
          PropertyValue original = ExactValues.onlyInGradoop(exact);
          if (original != null) {
            image.originals().put(key, original.getRawBytes());
          }
        });
    return image;
  }

  @Override
  public void writeId(Id id, byte[] row, int entry) {
    ElementId value = id(id);
    Embeddings.writeEntry(row, entry, value.high(), value.low());
  }

  @Override
  public ElementId id(Id id) {
    return id == Id.OWN ? image.id() : image.ends().get(id == Id.SOURCE ? 0 : 1);
  }

  @Override
  public String label() {
    return image.label();
  }

  @Override
  public @Nullable Object property(String key) {
    return image.property(key);
  }

  @Override
  public boolean ignoresKeyCase() {
    return image.ignoresKeyCase();
  }

  @Override
  public Map<String, Object> properties() {
    return image.properties();
  }

  @Override
  public void forEachExact(BiConsumer<String, Object> visitor) {
    image
        .properties()
        .forEach(
            (key, value) -> {
              byte[] original = image.originals().get(key);
              PropertyValue typed =
                  original == null
                      ? null
                      : GradoopValues.like(PropertyValue.fromRawBytes(original), value);
              visitor.accept(key, typed == null ? value : ExactValues.of(typed));
            });
    // Cypher sees no property where Gradoop has a null.
    for (String key : image.originals().keySet()) {
      if (!image.properties().containsKey(key)) {
        visitor.accept(key, PropertyValue.NULL_VALUE);
      }
    }
  }

  @Override
  public byte[] graphs() {
    return image.graphs();
  }

  @Override
  public EPGMElement stored() {
    return EpgmElements.of(this, image.kind(), ExactValues.toGradoop(this));
  }
}
