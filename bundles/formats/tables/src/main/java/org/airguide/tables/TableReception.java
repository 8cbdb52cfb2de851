package org.airguide.tables;

import java.io.IOException;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.format.FormatReception;
import org.airguide.api.format.GuideFilter;
import org.airguide.api.format.GuideSink;
import org.airguide.base.collections.BoundedMap;

/** One format's way into the guide, which the readers of all multiplexes share on the worker. */
public final class TableReception implements FormatReception {
  public final GuideSink sink;
  public final GuideFilter filter;
  public final TableFormat format;

  /**
   * It comes from the guide. As a reference of the format's it would close a cycle with the port.
   */
  final Receiver receiver;

  /** What is still awaited of each recording, and under 0, of the tuner. */
  private final Map<Integer, Integer> awaited = BoundedMap.byArrival(256);

  /** The origins of the recording in hand, which may hold several multiplexes. */
  private final Set<String> recorded = new HashSet<>();

  private int recording;

  TableReception(TableFormat format, Receiver receiver, GuideSink sink, GuideFilter filter) {
    this.format = format;
    this.receiver = receiver;
    this.sink = sink;
    this.filter = filter;
  }

  @Override
  public void close() {
    if (equals(format.reception)) {
      format.reception = null;
    }
  }

  void awaiting(boolean isRecording, int tables) {
    awaited.put(isRecording ? sink.recordingsEnded() + 1 : 0, tables);
    sink.awaiting(awaited.values().stream().mapToInt(Integer::intValue).sum());
  }

  void carries(String source, Set<String> origins) throws IOException {
    sink.carries(format.name() + ":" + source, origins);
    sink.commit();
  }

  void recordingCarries(Set<String> origins) throws IOException {
    if (recording != sink.recordingsEnded() + 1) {
      recording = sink.recordingsEnded() + 1;
      recorded.clear();
    }
    recorded.addAll(origins);
    carries("recording/" + recording, recorded);
  }
}
