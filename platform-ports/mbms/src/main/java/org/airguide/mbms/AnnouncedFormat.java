package org.airguide.mbms;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.format.Cargo;
import org.airguide.api.format.Changes;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.format.Intake;
import org.airguide.api.format.Interest;
import org.airguide.api.format.Reception;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;

/** Puts announced services into the guide, as if they were a guide format of their own. */
public final class AnnouncedFormat implements GuideFormat {
  private final Directory directory;

  public AnnouncedFormat(Directory directory) {
    this.directory = directory;
  }

  @Override
  public String name() {
    return "mbms";
  }

  @Override
  public Reception start(Receiver receiver, Intake intake, Interest interest) {
    return new Keeping(intake);
  }

  @Override
  public Fragment decode(FragmentRecord record) throws IOException {
    return Records.decode(record, directory::here);
  }

  private final class Keeping implements Reception {
    private final Intake intake;
    private final Runnable observer = this::keepAll;

    /** The issue of each channel that is in the store, and the day for which it was spelled out. */
    private final Map<Directory.Channel, List<Long>> kept = new HashMap<>();

    Keeping(Intake intake) {
      this.intake = intake;
      directory.observers.add(observer);
      keepAll();
    }

    @Override
    public Subscription follow(EntryPoint entryPoint) {
      return () -> {};
    }

    @Override
    public Subscription attribute(EntryPoint entryPoint) {
      return () -> {};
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
      long day = intake.now().map(now -> now.getEpochSecond() / 86_400).orElse(-1L);
      try {
        for (Directory.Channel channel : directory.channels.values()) {
          List<Long> state = Arrays.asList(channel.issue, day);
          if (!state.equals(kept.put(channel, state))) {
            intake.atomically(changes -> keep(channel, changes));
            intake.commit();
          }
        }
      } catch (IOException reportedByTheStore) {
        // The guide starts reception anew after such a failure.
      }
    }

    private void keep(Directory.Channel channel, Changes changes) throws IOException {
      String origin = intake.originAt(channel.place);
      List<FragmentRecord> records = new ArrayList<>();
      for (UserService service : channel.services) {
        if (!service.isGuide()) {
          records.addAll(new Records(origin, service, intake.now()).all());
        }
      }
      Cargo cargo = changes.carry(new Key(origin, channel.name));
      for (FragmentRecord record : records) {
        if (changes.holds(record.key(), record.context())) {
          cargo.keep(record.key(), record.context());
        } else {
          cargo.put(record, decode(record));
        }
      }
      cargo.finish(0, channel.name);
    }
  }
}
