package org.airguide.analyser;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.format.SectionFormat;
import org.airguide.api.format.SectionReader;
import org.airguide.api.format.SectionSource;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.collections.BoundedMap;
import org.airguide.base.si.EitSection;

/** Audits the tables of each transport stream that a port hears. Any thread may call it. */
public final class TableMonitor implements SectionFormat {
  private static final int MAX_MULTIPLEXES = 256;
  private static final int MAX_SERVICES = 16_384;

  private final FindingGroups findings;
  private final List<Reader> open = new ArrayList<>();
  private final List<MultiplexFigures> multiplexes = new ArrayList<>();

  /** By the service's id, or for PSIP by its origin. */
  private final Map<String, ScheduleCoverage> coverages = BoundedMap.byArrival(MAX_SERVICES);

  private boolean hasPsip;
  private volatile boolean hasTables;

  TableMonitor(FindingGroups findings) {
    this.findings = findings;
  }

  @Override
  public synchronized SectionReader open(SectionSource source) {
    Reader reader = new Reader(source);
    open.add(reader);
    hasTables = true;
    return reader;
  }

  /** Whether a guide in tables has been heard. */
  public synchronized boolean hasGuide() {
    return hasPsip
        || !multiplexes.isEmpty()
        || open.stream().anyMatch(one -> one.dvb.hasEvents() || one.psip.hasGuide());
  }

  /** Whether the multiplexes in hand have been heard for long enough to judge them. */
  public synchronized boolean hasHeardEnough() {
    return open.stream().noneMatch(Reader::awaitsMore);
  }

  /** Whether a fragment stands for a row of a table, which has no version or list of its own. */
  boolean carries(Key fragment) {
    return (fragment.id().startsWith("dvb://") || fragment.id().startsWith("atsc:")) && hasTables;
  }

  /** Judges the multiplexes that are still being heard, and gives the figures of all. */
  synchronized List<MultiplexFigures> finish() {
    new ArrayList<>(open).forEach(Reader::close);
    return new ArrayList<>(multiplexes);
  }

  /** It is present for the services whose schedule comes in tables. */
  synchronized Optional<ScheduleCoverage> coverageOf(Key service) {
    ScheduleCoverage own = coverages.get(service.id());
    return Optional.ofNullable(
        own != null ? own : coverages.get(service.id().replaceFirst("/[\\d.]+$", "")));
  }

  private final class Reader implements SectionReader {
    private final DvbAudit dvb;
    private final PsipAudit psip = new PsipAudit();
    private boolean isClosed;

    Reader(SectionSource source) {
      dvb = new DvbAudit(source, findings);
    }

    /** The reader of PSIP asks for its own. */
    @Override
    public Set<Integer> pids() {
      return new HashSet<>(
          Arrays.asList(DvbAudit.NIT_PID, DvbAudit.SDT_PID, EitSection.PID, DvbAudit.TIME_PID));
    }

    @Override
    public void section(int pid, byte[] bytes, int length) {
      synchronized (TableMonitor.this) {
        try {
          if (!isClosed) {
            dvb.section(pid, bytes, length);
            psip.section(pid, bytes, length);
          }
        } catch (MalformedException reportedByTheFormat) {
          // The format that reads the guide has the same section.
        }
      }
    }

    @Override
    public boolean awaitsMore() {
      synchronized (TableMonitor.this) {
        return !isClosed && dvb.hasEvents() && !dvb.hasHeardEnough();
      }
    }

    @Override
    public void close() {
      synchronized (TableMonitor.this) {
        if (isClosed) {
          return;
        }
        isClosed = true;
        open.remove(this);
        if (dvb.hasEvents()) {
          MultiplexFigures figures = dvb.finish(coverages);
          if (multiplexes.size() < MAX_MULTIPLEXES) {
            multiplexes.add(figures);
          }
        }
        if (psip.hasGuide()) {
          hasPsip = true;
          psip.finish(coverages);
        }
      }
    }
  }
}
