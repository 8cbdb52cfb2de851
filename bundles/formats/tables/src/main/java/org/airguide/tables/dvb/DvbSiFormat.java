package org.airguide.tables.dvb;

import java.io.IOException;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.format.PresentFollowing;
import org.airguide.api.format.SectionFormat;
import org.airguide.api.format.SectionReader;
import org.airguide.api.format.SectionSource;
import org.airguide.api.inspect.TreeSink;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.port.DocumentTrees;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.si.DvbText;
import org.airguide.base.si.EitSection;
import org.airguide.tables.TableFormat;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** DVB's service information as a guide format. */
@Component(
    configurationPid = DvbSiFormat.PID,
    service = {GuideFormat.class, SectionFormat.class})
public final class DvbSiFormat extends TableFormat {
  static final String PID = "org.airguide.tables";

  /** The bit in a record's context that makes it an event. The low byte is its character table. */
  static final int EVENT = 1 << 8;

  private static final int ANY_NETWORK = -1;

  /** What each service last said is on, by its id. */
  final Map<String, PresentFollowingTable> onAir = new ConcurrentHashMap<>();

  private final Map<Integer, Integer> characterTables = new HashMap<>();

  @Activate
  public DvbSiFormat(
      Map<String, Object> settings, @Reference ReceiverClock clock, @Reference Findings findings) {

    super(clock, findings);
    DeclaredSettings.of(DvbSiFormat.class, PID)
        .read(settings, findings)
        .parseEach("characterTable", DvbSiFormat::parseCharacterTable)
        .forEach(characterTables::putAll);
  }

  @Override
  public String name() {
    return "dvb-si";
  }

  @Override
  public SectionReader open(SectionSource source) {
    return new DvbSiReader(this, source);
  }

  @Override
  public Fragment decode(FragmentRecord record) throws IOException {
    return (record.context() & EVENT) != 0
        ? new DvbEvent(record)
        : new DvbService(record).asStored();
  }

  @Override
  public Optional<PresentFollowing> presentFollowing(Key service, Instant time) {
    PresentFollowingTable table = onAir.get(service.id());
    return table == null ? Optional.empty() : table.at(time);
  }

  @Override
  public void describe(byte[] section, TreeSink out) throws IOException {
    if (EitSection.is(section, section.length)) {
      long triplet = EitSection.triplet(section);
      DocumentTrees.open(
          out,
          "EventInformation",
          "originalNetwork",
          triplet >> 32,
          "transportStream",
          triplet >> 16 & 0xFFFF,
          "service",
          triplet & 0xFFFF,
          "segmentLast",
          section[12] & 0xFF,
          "lastTable",
          "0x" + Integer.toHexString(section[13] & 0xFF));
      try {
        for (byte[] event : DvbEvent.split(section, "", true)) {
          DocumentTrees.xml(
              out, DvbEvent.of("", triplet, 0, characterTable(triplet), event).tree());
        }
      } finally {
        out.close();
      }
    }
  }

  /** The table for the texts of a service that name none. */
  int characterTable(long triplet) {
    return characterTables.getOrDefault(
        (int) (triplet >> 32), characterTables.getOrDefault(ANY_NETWORK, DvbText.LATIN));
  }

  /** A multiplex's DVB URL (TS 102 851), which is its origin. */
  static String urlOfStream(long triplet) {
    return "dvb://"
        + Long.toHexString(triplet >> 32)
        + "."
        + Long.toHexString(triplet >> 16 & 0xFFFF);
  }

  /** A service's DVB URL, which is its id. */
  static String urlOf(long triplet) {
    return urlOfStream(triplet) + "." + Long.toHexString(triplet & 0xFFFF);
  }

  static String eventId(String service, long event) {
    return service + ";" + Long.toHexString(event);
  }

  private static Map<Integer, Integer> parseCharacterTable(String text) {
    int colon = text.indexOf(':');
    String network = text.substring(0, Math.max(colon, 0)).trim();
    if (colon >= 0 && !network.matches("(?i)0x[0-9a-f]{1,4}|[1-9]\\d{0,4}")) {
      throw new IllegalArgumentException(
          "start with an original network id, as in 0x20FA:ISO-8859-9");
    }
    return Collections.singletonMap(
        colon < 0 ? ANY_NETWORK : Integer.decode(network),
        DvbText.tableNamed(text.substring(colon + 1)));
  }
}
