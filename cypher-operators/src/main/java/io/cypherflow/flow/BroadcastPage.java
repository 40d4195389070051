package io.cypherflow.flow;

import io.cypherflow.memory.Page;
import io.cypherflow.memory.PageArena;
import io.cypherflow.serializer.OpaqueType;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.base.TypeSerializerSingleton;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.MapOperator;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * A piece of a broadcast input. Flink collects all of such an input in a list before a function
 * sees any, so it is the deserializer that must keep it within the heap's budget.
 *
 * @param owner where its memory was taken from, if it has crossed the network
 */
record BroadcastPage(Page bytes, @Nullable PageArena owner) {
  static DataSet<BroadcastPage> of(DataSet<byte[]> blocks) {
    return new MapOperator<>(blocks, new BlockType(), BroadcastPage::wrap, "Cypher")
        .name("Broadcast");
  }

  static BroadcastPage wrap(byte[] bytes) {
    return new BroadcastPage(Page.of(bytes), null);
  }

  private static final class BlockType extends OpaqueType<BroadcastPage> {
    BlockType() {
      super(BroadcastPage.class, new Serializer());
    }
  }

  private static final class Serializer extends TypeSerializerSingleton<BroadcastPage> {
    private transient @Nullable PageArena pages;

    @Override
    public void serialize(BroadcastPage block, DataOutputView out) throws IOException {
      byte[] bytes = block.bytes.bytes();
      out.writeInt(bytes.length);
      out.write(bytes);
    }

    @Override
    public BroadcastPage deserialize(DataInputView in) throws IOException {
      byte[] bytes = new byte[in.readInt()];
      in.readFully(bytes);
      pages = pages == null ? new PageArena() : pages;
      return new BroadcastPage(pages.keep(bytes), pages);
    }

    /**
     * One task of a JVM keeps a broadcast input, and the others drain their copies through this
     * method. It gives the empty instance, which fails if anything reads it.
     */
    @Override
    public BroadcastPage deserialize(BroadcastPage reuse, DataInputView in) throws IOException {
      in.skipBytesToRead(in.readInt());
      return createInstance();
    }

    @Override
    public BroadcastPage createInstance() {
      return wrap(new byte[0]);
    }

    @Override
    public Serializer duplicate() {
      return new Serializer();
    }

    @Override
    public void copy(DataInputView in, DataOutputView out) throws IOException {
      int length = in.readInt();
      out.writeInt(length);
      out.write(in, length);
    }

    @Override
    public BroadcastPage copy(BroadcastPage block) {
      return block;
    }

    @Override
    public BroadcastPage copy(BroadcastPage block, BroadcastPage reuse) {
      return block;
    }

    @Override
    public boolean isImmutableType() {
      return true;
    }

    @Override
    public int getLength() {
      return -1;
    }

    @Override
    public TypeSerializerSnapshot<BroadcastPage> snapshotConfiguration() {
      throw new UnsupportedOperationException("A batch job keeps no state to take a snapshot of");
    }
  }
}
