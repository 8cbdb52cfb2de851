package org.airguide.dvbh.si;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.airguide.api.bearer.Flow;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.DvbText;
import org.airguide.base.si.Section;
import org.airguide.base.si.SiDescriptor;

/** The IP/MAC notification table of one platform (EN 301 192). */
public final class IntTable {
  /** The action_type that says where IP streams are. */
  public static final int LOCATIONS = 1;

  public static final int PLATFORM_NAME = 0x0C;
  public static final int STREAM_LOCATION = 0x13;
  private static final int PROVIDER_NAME = 0x0D;
  private static final int GENERIC_STREAM_LOCATION = 0x15;

  /** Each entry may inherit them all, so their number is bounded. */
  private static final int MAX_PLATFORM_PLACES = 16;

  /** A component of a service, on some transport stream. */
  public static final class Place {
    public final int originalNetwork;
    public final int transportStream;
    public final int service;
    public final int componentTag;
    public final Optional<TimeSliceFecDescriptor> slicing;

    private Place(Place other, Optional<TimeSliceFecDescriptor> slicing) {
      originalNetwork = other.originalNetwork;
      transportStream = other.transportStream;
      service = other.service;
      componentTag = other.componentTag;
      this.slicing = slicing;
    }

    private Place(ByteReader in, Optional<TimeSliceFecDescriptor> slicing)
        throws MalformedException {
      in.skip(2);
      originalNetwork = in.u16();
      transportStream = in.u16();
      service = in.u16();
      componentTag = in.u8();
      this.slicing = slicing;
    }
  }

  /**
   * Some targets, and the places where their datagrams are. With no target, it is for every
   * address.
   */
  public static final class Entry {
    public final List<IntTarget> targets = new ArrayList<>();
    public List<Place> places = new ArrayList<>();
    private boolean forAll = true;

    private Entry(ByteReader in, List<Place> platformPlaces) throws MalformedException {
      for (SiDescriptor descriptor : SiDescriptor.loop(in)) {
        targets.addAll(IntTarget.in(descriptor));
        forAll = false;
      }
      List<SiDescriptor> operational = SiDescriptor.loop(in);
      // A descriptor covers the places after it (EN 301 192 9.5.0). A lone one with none after it
      // can only be meant for those before.
      Optional<TimeSliceFecDescriptor> slicing = Optional.empty();
      boolean trailing = false;
      for (SiDescriptor descriptor : operational) {
        if (descriptor.tag == TimeSliceFecDescriptor.TAG) {
          trailing = !slicing.isPresent();
          slicing = Optional.of(TimeSliceFecDescriptor.read(descriptor.body()));
        } else if (descriptor.tag == STREAM_LOCATION) {
          trailing = false;
          places.add(new Place(descriptor.body(), slicing));
        }
      }
      // The platform's locations hold for an entry that has none (8.4.3).
      if (places.isEmpty()
          && operational.stream().noneMatch(one -> one.tag == GENERIC_STREAM_LOCATION)) {
        places = trailing ? new ArrayList<>(platformPlaces) : platformPlaces;
      }
      for (int i = 0; trailing && i < places.size(); i++) {
        places.set(i, new Place(places.get(i), slicing));
      }
    }

    private int match(Flow flow) {
      return forAll
          ? 0
          : targets.stream()
              .mapToInt(target -> target.match(flow))
              .max()
              .orElse(IntTarget.NO_MATCH);
    }
  }

  public final int platform;
  public final int version;
  public final List<Entry> entries = new ArrayList<>();

  /** Targets in the platform's own loop, which lead nowhere. */
  public final List<IntTarget> strayTargets = new ArrayList<>();

  public String name = "";
  public String provider = "";
  public Optional<TimeSliceFecDescriptor> slicing = Optional.empty();

  public IntTable(List<Section> sections) throws MalformedException {
    platform = sections.get(0).body().u24();
    version = sections.get(0).version();
    // Sections may repeat the platform's loop or share it out.
    Map<ByteBuffer, Place> places = new LinkedHashMap<>();
    List<ByteReader> entryLoops = new ArrayList<>();
    for (Section section : sections) {
      ByteReader in = section.body();
      in.skip(4);
      for (SiDescriptor descriptor : SiDescriptor.loop(in)) {
        if (descriptor.tag == STREAM_LOCATION) {
          places.put(
              ByteBuffer.wrap(descriptor.body().bytes(9)),
              new Place(descriptor.body(), Optional.empty()));
        } else {
          readPlatform(descriptor);
        }
      }
      entryLoops.add(in);
    }
    MalformedException.checkLimit(places.size(), MAX_PLATFORM_PLACES, "locations of a platform");
    List<Place> platformPlaces = new ArrayList<>(places.values());
    for (ByteReader in : entryLoops) {
      while (in.remaining() > 0) {
        entries.add(new Entry(in, platformPlaces));
      }
    }
  }

  /** How exactly the closest entry names a flow. More is closer. */
  public int exactness(Flow flow) {
    return entries.stream().mapToInt(entry -> entry.match(flow)).max().orElse(IntTarget.NO_MATCH);
  }

  /** The places of the entries that name a flow most exactly. */
  public List<Place> placesOf(Flow flow) {
    int best = exactness(flow);
    return entries.stream()
        .filter(entry -> best != IntTarget.NO_MATCH && entry.match(flow) == best)
        .flatMap(entry -> entry.places.stream())
        .collect(Collectors.toList());
  }

  /** Such as {@code 0x000004 'CANALETTO'}. */
  @Override
  public String toString() {
    return String.format(Locale.ROOT, "0x%06X '%s'", platform, name);
  }

  private void readPlatform(SiDescriptor descriptor) throws MalformedException {
    ByteReader body = descriptor.body();
    if (descriptor.tag == PLATFORM_NAME || descriptor.tag == PROVIDER_NAME) {
      body.skip(3);
      String text = DvbText.decode(body.bytes(body.remaining()));
      name = descriptor.tag == PLATFORM_NAME && name.isEmpty() ? text : name;
      provider = descriptor.tag == PROVIDER_NAME && provider.isEmpty() ? text : provider;
    } else if (descriptor.tag == TimeSliceFecDescriptor.TAG) {
      slicing = Optional.of(TimeSliceFecDescriptor.read(body));
    } else {
      strayTargets.addAll(IntTarget.in(descriptor));
    }
  }
}
