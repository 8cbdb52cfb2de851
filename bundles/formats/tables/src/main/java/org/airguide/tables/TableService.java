package org.airguide.tables;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideBatch;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.model.TransportStreamService;
import org.airguide.base.model.PlainAccess;
import org.airguide.base.model.RecordFragment;

/** A service of a table, which is also all that there is to say of the way to tune to it. */
public abstract class TableService extends TableFragment
    implements Service, TransportStreamService {
  /** The bit in a record's context that makes it the access of the service in its bytes. */
  public static final int ACCESS = 1 << 16;

  private static final String ACCESS_SUFFIX = "#access";

  protected TableService(FragmentRecord record) {
    super(record);
  }

  /** The ids of a service's two fragments. */
  public static List<String> idsOf(String service) {
    return Arrays.asList(service, service + ACCESS_SUFFIX);
  }

  /** This service, or its access if that is what its record is. */
  public final Fragment asStored() {
    return (record.context() & ACCESS) == 0 ? this : new TableAccess(record, this);
  }

  /** Adds its access to a batch. */
  public final void putAccess(GuideBatch batch) throws IOException {
    FragmentRecord access =
        new FragmentRecord(
            key().sibling(key().id() + ACCESS_SUFFIX),
            0,
            Span.ALWAYS,
            false,
            record.context() | ACCESS,
            record.bytes());
    batch.put(access, new TableAccess(access, this));
  }

  @Override
  public Optional<String> globalId() {
    return Optional.of(key().id());
  }

  private static final class TableAccess extends RecordFragment implements PlainAccess {
    private final TableService service;

    TableAccess(FragmentRecord record, TableService service) {
      super(record, service.element());
      this.service = service;
    }

    @Override
    public Optional<TransportStreamService> transportStreamService() {
      return Optional.of(service);
    }

    @Override
    public Set<String> references() {
      return new HashSet<>(serviceIds());
    }

    @Override
    public List<String> serviceIds() {
      String id = key().id();
      return Collections.singletonList(id.substring(0, id.length() - ACCESS_SUFFIX.length()));
    }

    @Override
    public Set<Network> networks() {
      return Collections.singleton(Network.BROADCAST);
    }

    @Override
    public boolean isScrambled() {
      return service.isScrambled().orElse(false);
    }
  }
}
