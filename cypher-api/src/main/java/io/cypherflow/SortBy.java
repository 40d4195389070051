package io.cypherflow;

import io.cypherflow.epgm.EpgmProperties;
import io.cypherflow.serializer.EmbeddingType;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.OrderKey;
import org.apache.flink.api.common.operators.Order;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.api.java.typeutils.ResultTypeQueryable;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.flink.model.api.operators.UnaryBaseGraphCollectionToBaseGraphCollectionOperator;
import org.gradoop.flink.model.impl.epgm.GraphCollection;

/**
 * Sorts a collection's graphs by a property of their heads, as {@code ORDER BY} would. Graphs
 * without it come last, and ties go by id. The heads end up in order in one partition, so a {@code
 * limit} right after it gives the first graphs.
 *
 * <pre>{@code
 * collection.callForCollection(SortBy.descending("size")).limit(10);
 * }</pre>
 */
public final class SortBy
    implements UnaryBaseGraphCollectionToBaseGraphCollectionOperator<GraphCollection> {
  private final HeadKey order;

  private SortBy(HeadKey order) {
    this.order = order;
  }

  /**
   * Puts the least value first.
   *
   * @param key the property of the graphs' heads
   */
  public static SortBy ascending(String key) {
    return new SortBy(new HeadKey(key, false));
  }

  /**
   * Puts the greatest value first.
   *
   * @param key the property of the graphs' heads
   */
  public static SortBy descending(String key) {
    return new SortBy(new HeadKey(key, true));
  }

  @Override
  public GraphCollection execute(GraphCollection collection) {
    DataSet<EPGMGraphHead> heads = collection.getGraphHeads();
    DataSet<EPGMGraphHead> sorted =
        heads
            .groupBy(new OneGroup())
            .sortGroup(order, Order.ASCENDING)
            .<EPGMGraphHead>reduceGroup((all, out) -> all.forEach(out::collect))
            .returns(heads.getType())
            .setParallelism(1)
            .name("Sort by " + order.key);
    return collection
        .getFactory()
        .fromDataSets(sorted, collection.getVertices(), collection.getEdges());
  }

  private static final class OneGroup implements KeySelector<EPGMGraphHead, Boolean> {
    @Override
    public Boolean getKey(EPGMGraphHead head) {
      return true;
    }
  }

  private static final class HeadKey
      implements KeySelector<EPGMGraphHead, byte[]>, ResultTypeQueryable<byte[]> {
    private final String key;
    private final boolean descending;

    HeadKey(String key, boolean descending) {
      this.key = key;
      this.descending = descending;
    }

    @Override
    public byte[] getKey(EPGMGraphHead head) {
      Object value =
          Decimals.read(
              key,
              EpgmProperties.get(head.getProperties(), key),
              false,
              () -> "the graph " + head.getId());
      ByteSink bytes = new ByteSink().writeByte(value == null ? 1 : 0);
      if (descending) {
        OrderKey.writeDescending(value, bytes);
      } else {
        OrderKey.write(value, bytes);
      }
      return bytes.write(head.getId().toByteArray()).toArray();
    }

    @Override
    public TypeInformation<byte[]> getProducedType() {
      return EmbeddingType.ROWS;
    }
  }
}
