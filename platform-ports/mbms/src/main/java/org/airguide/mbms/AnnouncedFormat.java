package org.airguide.mbms;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.format.FormatReception;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideBatch;
import org.airguide.api.format.GuideFilter;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.format.GuideSink;
import org.airguide.api.model.Fragment;

/** Puts announced services into the guide, as if they were a guide format of their own. */
public final class AnnouncedFormat implements GuideFormat {
  private final ServiceDirectory directory;

  public AnnouncedFormat(ServiceDirectory directory) {
    this.directory = directory;
  }

  @Override
  public String name() {
    return "mbms";
  }

  @Override
  public FormatReception start(Receiver receiver, GuideSink sink, GuideFilter filter) {
    return new Keeping(sink);
  }

  @Override
  public Fragment decode(FragmentRecord record) throws IOException {
    return AnnouncedServiceXml.decode(record, directory::here);
  }

  private final class Keeping implements FormatReception {
    private final GuideSink sink;
    private final Runnable observer = this::keepAll;

    /** The issue of each channel that is in the store, and the day for which it was spelled out. */
    private final Map<ServiceDirectory.Channel, List<Long>> kept = new HashMap<>();

    Keeping(GuideSink sink) {
      this.sink = sink;
      directory.observers.add(observer);
      keepAll();
    }

    @Override
    public void tick() {
      directory.tick();
      keepAll();
    }

    @Override
    public void close() {
      directory.observers.remove(observer);
    }

    private void keepAll() {
      long day = sink.now().map(now -> now.getEpochSecond() / 86_400).orElse(-1L);
      try {
        for (ServiceDirectory.Channel channel : directory.channels.values()) {
          List<Long> state = Arrays.asList(channel.issue, day);
          if (!state.equals(kept.put(channel, state))) {
            keep(channel);
            sink.commit();
          }
        }
      } catch (IOException reportedByTheStore) {
        // The guide starts reception anew after such a failure.
      }
    }

    private void keep(ServiceDirectory.Channel channel) throws IOException {
      String origin = sink.originAt(channel.place);
      List<FragmentRecord> records = new ArrayList<>();
      for (UserService service : channel.services) {
        if (!service.isGuide()) {
          records.addAll(new AnnouncedServiceXml(origin, service, sink.now()).all());
        }
      }
      try (GuideBatch batch = sink.batch(origin)) {
        for (FragmentRecord record : records) {
          if (sink.holds(record.key(), record.context())) {
            batch.keep(record.key().id(), record.context());
          } else {
            batch.put(record, decode(record));
          }
        }
        batch.replace(channel.name, channel.name, 0);
      }
    }
  }
}
