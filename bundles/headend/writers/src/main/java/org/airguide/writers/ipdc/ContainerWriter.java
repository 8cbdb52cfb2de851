package org.airguide.writers.ipdc;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.ipdc.container.EncapsulatedFragment;
import org.airguide.ipdc.container.EsgContainer;
import org.airguide.ipdc.container.EsgInitMessage;
import org.airguide.ipdc.container.SessionPartition;
import org.airguide.ipdc.container.StringRepository;

/** Writes containers (TS 102 471 7.2.2). */
public final class ContainerWriter {
  private final StringRepository strings = new StringRepository();
  private final Map<Integer, byte[]> structures = new TreeMap<>();

  private ContainerWriter() {}

  public static byte[] of(List<EncapsulatedFragment> fragments) {
    return new ContainerWriter().write(fragments);
  }

  /** The init container. With no partitions, it is that of a single stream. */
  public static byte[] init(
      EsgInitMessage message,
      List<SessionPartition> partitions,
      List<EncapsulatedFragment> fragments) {
    ContainerWriter writer = new ContainerWriter();
    writer.structures.put(EsgContainer.INIT, message.write(writer.strings));
    if (!partitions.isEmpty()) {
      writer.structures.put(EsgContainer.PARTITIONS, SessionPartition.write(partitions));
    }
    return writer.write(fragments);
  }

  private byte[] write(List<EncapsulatedFragment> fragments) {
    List<EncapsulatedFragment> ordered = new ArrayList<>(fragments);
    ordered.sort(Comparator.comparingInt(fragment -> fragment.number));
    ByteWriter management = new ByteWriter().u8(0xFF).u8(EsgContainer.GENERIC_REFERENCE);
    ByteWriter repository = new ByteWriter();
    for (EncapsulatedFragment fragment : ordered) {
      management
          .u8(fragment.type == EncapsulatedFragment.AUXILIARY ? 1 : 0)
          .u24(repository.size())
          .u8(fragment.version)
          .u24(fragment.number);
      fragment.write(repository, strings);
    }
    if (!fragments.isEmpty() || structures.isEmpty()) {
      structures.put(EsgContainer.MANAGEMENT, management.toByteArray());
      structures.put(EsgContainer.REPOSITORY, repository.toByteArray());
    }
    structures.put(EsgContainer.STRINGS, strings.bytes());
    structures.values().removeIf(body -> body.length == 0);
    ByteWriter out = new ByteWriter().u8(structures.size());
    int pointer = 1 + 8 * structures.size();
    for (Map.Entry<Integer, byte[]> structure : structures.entrySet()) {
      int type = structure.getKey();
      out.u8(type)
          .u8(type == EsgContainer.PARTITIONS ? 0xFF : 0)
          .u24(pointer)
          .u24(structure.getValue().length);
      pointer += structure.getValue().length;
    }
    structures.values().forEach(out::bytes);
    return out.toByteArray();
  }
}
