package org.airguide.ipdc.container;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.airguide.wire.ByteWriter;

/** Writes containers (TS 102 471 7.2.2). */
public final class ContainerWriter {
  private final StringRepository strings = new StringRepository();
  private final Map<Integer, byte[]> structures = new TreeMap<>();

  private ContainerWriter() {}

  public static byte[] of(List<Piece> pieces) {
    return new ContainerWriter().write(pieces);
  }

  /** The init container. With no partitions, it is that of a single stream. */
  public static byte[] init(InitMessage message, List<Partition> partitions, List<Piece> pieces) {
    ContainerWriter writer = new ContainerWriter();
    writer.structures.put(Container.INIT, message.write(writer.strings));
    if (!partitions.isEmpty()) {
      writer.structures.put(Container.PARTITIONS, Partition.write(partitions));
    }
    return writer.write(pieces);
  }

  private byte[] write(List<Piece> pieces) {
    List<Piece> ordered = new ArrayList<>(pieces);
    ordered.sort(Comparator.comparingInt(piece -> piece.number));
    ByteWriter management = new ByteWriter().u8(0xFF).u8(Container.GENERIC_REFERENCE);
    ByteWriter repository = new ByteWriter();
    for (Piece piece : ordered) {
      management
          .u8(piece.type == Piece.AUXILIARY ? 1 : 0)
          .u24(repository.size())
          .u8(piece.version)
          .u24(piece.number);
      piece.write(repository, strings);
    }
    if (!pieces.isEmpty() || structures.isEmpty()) {
      structures.put(Container.MANAGEMENT, management.toByteArray());
      structures.put(Container.REPOSITORY, repository.toByteArray());
    }
    structures.put(Container.STRINGS, strings.bytes());
    structures.values().removeIf(body -> body.length == 0);
    ByteWriter out = new ByteWriter().u8(structures.size());
    int pointer = 1 + 8 * structures.size();
    for (Map.Entry<Integer, byte[]> structure : structures.entrySet()) {
      int type = structure.getKey();
      out.u8(type)
          .u8(type == Container.PARTITIONS ? 0xFF : 0)
          .u24(pointer)
          .u24(structure.getValue().length);
      pointer += structure.getValue().length;
    }
    structures.values().forEach(out::bytes);
    return out.toByteArray();
  }
}
