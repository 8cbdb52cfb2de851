package org.airguide.tables.dvb;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.format.SectionSource;
import org.airguide.api.model.Service;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.EitSection;
import org.airguide.base.si.NitSection;
import org.airguide.base.si.SdtSection;
import org.airguide.base.si.Section;
import org.airguide.base.si.SubTable;
import org.airguide.tables.TableReader;
import org.airguide.tables.TableReception;
import org.airguide.tables.TableWriter;

/**
 * Follows the NIT, the SDTs and the EITs of one multiplex. A sub-table's key is its triplet, and
 * then the id that the table has in its own stream.
 */
final class DvbSiReader extends TableReader {
  private static final int NIT_PID = 0x10;
  private static final int SDT_PID = 0x11;
  private static final int NO_PID = 0x1FFF;
  private static final long NO_SERVICE = ~0xFFFFL;
  private static final int MAX_SERVICES = 16_384;

  // A little over the longest repetition intervals of TR 101 211 4.4.
  private static final int SERVICES_MILLIS = 12_000;
  private static final int PRESENT_FOLLOWING_MILLIS = 22_000;
  private static final int SCHEDULE_MILLIS = 35_000;
  private static final int OTHER_SCHEDULE_MILLIS = 310_000;

  private final DvbSiFormat dvb;

  /** The triplet of this multiplex, with no service. */
  private long actual = -1;

  DvbSiReader(DvbSiFormat format, SectionSource source) {
    super(format, source);
    dvb = format;
  }

  @Override
  public Set<Integer> pids() {
    return new HashSet<>(Arrays.asList(NIT_PID, SDT_PID, EitSection.PID));
  }

  @Override
  public void section(int pid, byte[] bytes, int length) {
    if (!SubTable.isCurrent(bytes, length)) {
      return;
    }
    int id = bytes[0];
    try {
      if ((pid == EitSection.PID || pid == NO_PID) && EitSection.is(bytes, length)) {
        events(bytes, length);
      } else if ((pid == SDT_PID || pid == NO_PID)
          && (id == Section.SDT || id == Section.OTHER_SDT)) {
        services(bytes, length);
      } else if ((pid == NIT_PID || pid == NO_PID) && id == Section.NIT) {
        network(bytes, length);
      }
    } catch (MalformedException e) {
      report(e, bytes);
    }
  }

  @Override
  protected TableWriter newWriter(TableReception reception) {
    return new DvbSiWriter(dvb, reception, source);
  }

  @Override
  protected Table newTable(long key) {
    int id = (int) key & 0xFF;
    return id == EitSection.PRESENT_FOLLOWING
        ? new PresentFollowingTable(key)
        : new Table(key, id >= EitSection.SCHEDULE);
  }

  @Override
  protected Set<String> formerOrigins() {
    Set<Long> streams = new HashSet<>();
    keys(true).forEach(key -> streams.add(key >> 8 & NO_SERVICE));
    if (!streams.isEmpty()) {
      keys(false).forEach(key -> streams.remove(key >> 8 & NO_SERVICE));
    }
    return streams.stream().map(DvbSiFormat::urlOfStream).collect(Collectors.toSet());
  }

  private void events(byte[] bytes, int length) throws MalformedException {
    long triplet = EitSection.triplet(bytes);
    boolean isActual = EitSection.isActual(bytes[0]);
    if (!admits(triplet, isActual)) {
      return;
    }
    int id = EitSection.asActual(bytes[0]);
    int patience =
        id < EitSection.SCHEDULE
            ? PRESENT_FOLLOWING_MILLIS
            : isActual ? SCHEDULE_MILLIS : OTHER_SCHEDULE_MILLIS;
    Table table = table(triplet << 8 | id, patience);
    if (table instanceof PresentFollowingTable) {
      ((PresentFollowingTable) table).heardAt = now;
    }
    if (!isNews(table, bytes, length) || table == null) {
      return;
    }
    foundGuide();
    table.patienceMillis = patience;
    boolean urgent = false;
    if (table instanceof PresentFollowingTable) {
      PresentFollowingTable own = (PresentFollowingTable) table;
      urgent = own.take(bytes, length);
      if (dvb.onAir.size() >= MAX_SERVICES) {
        dvb.onAir.clear();
      }
      dvb.onAir.put(own.service, own);
    } else {
      for (int other = EitSection.asActual(EitSection.lastTable(bytes));
          other >= EitSection.SCHEDULE;
          other--) {
        Optional.ofNullable(table(triplet << 8 | other, patience))
            .ifPresent(one -> one.patienceMillis = patience);
      }
    }
    if (isActual) {
      table((triplet & NO_SERVICE) << 8 | Section.SDT, SERVICES_MILLIS);
    }
    queue(table, bytes, length, urgent ? URGENT_MILLIS : USUAL_DELAY_MILLIS);
  }

  private void services(byte[] bytes, int length) throws MalformedException {
    long stream = (long) Section.u16(bytes, 8) << 32 | (long) Section.u16(bytes, 3) << 16;
    if (!admits(stream, bytes[0] == Section.SDT)) {
      return;
    }
    Table table = table(stream << 8 | Section.SDT, SERVICES_MILLIS);
    if (isNews(table, bytes, length) && table != null) {
      for (SdtSection.Entry service : new SdtSection(new Section(bytes, length)).services) {
        if (service.hasPresentFollowing) {
          table(
              (stream | service.id) << 8 | EitSection.PRESENT_FOLLOWING, PRESENT_FOLLOWING_MILLIS);
        }
        if (service.hasSchedule) {
          table((stream | service.id) << 8 | EitSection.SCHEDULE, SCHEDULE_MILLIS);
        }
        if (DvbService.typeOf(service.type) != Service.Type.OTHER && service.type != 0) {
          foundGuide();
        }
      }
      queue(table, bytes, length, URGENT_MILLIS);
    }
  }

  private void network(byte[] bytes, int length) throws MalformedException {
    Table table = table(Section.NIT, SERVICES_MILLIS);
    if (isNews(table, bytes, length) && table != null) {
      for (NitSection.Entry stream : new NitSection(new Section(bytes, length)).streams) {
        table(DvbServiceWriter.tripletOf(stream) << 8 | Section.SDT, SERVICES_MILLIS);
      }
      queue(table, bytes, length, URGENT_MILLIS);
    }
  }

  /** What a multiplex says of itself as of another is left out, since the two would take turns. */
  private boolean admits(long triplet, boolean isActual) {
    actual = isActual ? triplet & NO_SERVICE : actual;
    return isActual || (triplet & NO_SERVICE) != actual;
  }

  private void foundGuide() {
    hasGuide = true;
    table(Section.NIT, SERVICES_MILLIS);
  }
}
