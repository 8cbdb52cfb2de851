package org.airguide.flute.object;

import java.io.IOException;
import org.airguide.flute.assembly.SymbolAssembly;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.packet.AlcPacket;
import org.jspecify.annotations.Nullable;

/** Gathers the data of one unfinished object, in the way of its protocol. */
public interface ObjectCollector {
  String NOTHING = "none of it had arrived";

  void accept(AlcPacket packet);

  /** Uses what a description adds. */
  void describe(FileDescription description);

  /** Its symbols, or null while they are not laid out. A whole object always has them. */
  @Nullable SymbolAssembly assembly();

  boolean hasData();

  /** Whether a packet is of other content than the data at hand. */
  boolean isContradictedBy(AlcPacket packet) throws IOException;

  /** The bytes at hand, or -1 if nothing can be said of them yet. */
  long receivedBytes();

  /** The transfer length, or -1 while it is unknown. */
  long length();

  /** The heap that it takes beside its content. */
  int overhead();

  /** Whether the coding of its last packet could not be used. */
  default boolean isRefused() {
    return false;
  }

  /** Whether it holds packets that wait for their coding. */
  default boolean hasBacklog() {
    return false;
  }

  default void tick() {}

  /** Lets go of the data, which a checkpoint may keep. */
  default void suspend() {
    drop();
  }

  void drop();

  /** How far it had come, for a finding. */
  default String progress() {
    if (receivedBytes() < 0) {
      return hasBacklog() ? "its FEC parameters were still unknown" : NOTHING;
    }
    return receivedBytes() + (length() < 0 ? "" : " of " + length()) + " bytes had arrived";
  }
}
