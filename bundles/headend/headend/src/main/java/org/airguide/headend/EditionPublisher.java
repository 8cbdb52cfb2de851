package org.airguide.headend;

import static java.util.Collections.emptySet;
import static java.util.Collections.singletonList;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.airguide.api.bearer.Flow;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.headend.GuideEdition;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.headend.HttpEndpoint;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.headend.HttpReply;
import org.airguide.api.headend.VersionRegistry;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.base.model.CapAlert;
import org.airguide.base.model.LenientElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.headend.notification.ActiveNotifications;
import org.airguide.headend.notification.CapGateway;
import org.airguide.headend.notification.OutgoingNotification;
import org.airguide.headend.server.FileRepairEndpoint;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the edition that is on air: a source guide, with the fragments that back ends have sent
 * laid over it. An edition that fails changes nothing. Any thread may call it.
 */
public final class EditionPublisher implements HttpEndpoint, Closeable {
  /** The edition cannot be written because of what is in it. */
  public static final class InvalidEditionException extends IOException {
    private static final long serialVersionUID = 1;

    InvalidEditionException(String message, @Nullable Throwable cause) {
      super(message, cause);
    }
  }

  public final SendOptions options;
  public final ActiveNotifications notices;

  private final GuideWriter writer;
  private final Supplier<Instant> clock;
  private final VersionLog versionLog;
  private final @Nullable FileChannel lock;
  private BackEndFragments received;
  private Iterable<FragmentGroup> source = Collections.emptyList();
  private volatile CarouselContents contents = new CarouselContents(null);
  private volatile HttpEndpoint queries = HttpEndpoint.NONE;

  /** Opens the state folder, if there is one, for itself alone. */
  public EditionPublisher(GuideWriter writer, SendOptions options, Supplier<Instant> clock)
      throws IOException {
    this.writer = writer;
    this.options = options;
    this.clock = clock;
    lock = options.state.isPresent() ? lock(options.state.get()) : null;
    try {
      versionLog = VersionLog.of(options);
      received = BackEndFragments.open(options.state.map(folder -> folder.resolve("inbox")));
      notices =
          new ActiveNotifications(
              options
                  .state
                  .filter(any -> options.notifies)
                  .map(folder -> folder.resolve("notifications")),
              clock);
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /** Puts a guide on air from the next round, in place of the last. */
  public synchronized void publish(Iterable<FragmentGroup> guide) throws IOException {
    issue(guide, received, false);
  }

  /** Has the writer write the same guide again, since something else that it adds has changed. */
  public synchronized void reissue() throws IOException {
    publish(source);
  }

  /**
   * Returns once these fragments, by id, are on disk and in the edition that the next round takes.
   */
  public synchronized void accept(Map<String, byte[]> fragments) throws IOException {
    if (!received.holds(fragments)) {
      issue(source, received.plus(fragments, clock.get()), true);
    }
  }

  /** Answers a query to the guide's URL, or for file repair at {@code /repair} below it. */
  @Override
  public HttpReply answer(HttpQuery query) throws IOException {
    return query.path().equals(FileRepairEndpoint.PATH)
        ? new FileRepairEndpoint(contents, options).answer(query)
        : queries.answer(query);
  }

  /** Puts a NotificationMessage or a CAP alert on air, and tells of no warning. */
  public void announce(byte[] message) throws IOException {
    announce(message, warning -> {});
  }

  /**
   * Puts a NotificationMessage or a CAP alert on air for everyone, until it expires. It is not kept
   * in the state folder.
   */
  public void announce(byte[] message, Consumer<String> warnings) throws IOException {
    LenientElement root = new LenientElement(new XmlReader().document(message));
    if (CapAlert.isRoot(root)) {
      new CapGateway(root, this, clock.get(), warnings).send(false);
    } else {
      notices.put(
          singletonList(
              OutgoingNotification.ofMessage(
                  root.xml(), OutgoingNotification.Audience.ALL, false, clock.get())),
          emptySet(),
          false);
    }
  }

  /** How many objects are on air. */
  public int objects() {
    return contents.size();
  }

  public CarouselContents contents() {
    return contents;
  }

  /** The groups of the edition on air. */
  public synchronized Iterable<FragmentGroup> groups() throws IOException {
    return received.over(source);
  }

  @Override
  public void close() throws IOException {
    if (lock != null) {
      lock.close();
    }
  }

  private void issue(Iterable<FragmentGroup> guide, BackEndFragments messages, boolean areNew)
      throws IOException {
    Instant now = clock.get();
    VersionLog.Draft draft = versionLog.draft(now);
    CarouselContents next = new CarouselContents(contents);
    HttpEndpoint answers;
    try {
      answers =
          writer.write(
              new Order(
                  GuideFaultInjector.inject(messages.over(guide), options.faults, now), now, draft),
              next);
    } catch (IOException e) {
      throw new InvalidEditionException(String.valueOf(e.getMessage()), e);
    }
    next.finish();
    // Versions first: spent on an edition that never airs, they do no harm.
    draft.commit();
    if (areNew) {
      messages.save();
    }
    source = guide;
    received = messages;
    queries = answers;
    contents = next;
  }

  static FileChannel lock(Path folder) throws IOException {
    FileChannel channel =
        FileChannel.open(
            Files.createDirectories(folder).resolve("lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE);
    try {
      if (channel.tryLock() != null) {
        return channel;
      }
    } catch (OverlappingFileLockException e) {
      // Held within this process, which comes to the same.
    }
    channel.close();
    throw new IOException(folder + " is in use by another head-end; give this one its own --state");
  }

  private final class Order implements GuideEdition {
    private final Iterable<FragmentGroup> groups;
    private final Instant now;
    private final VersionRegistry versions;

    Order(Iterable<FragmentGroup> groups, Instant now, VersionRegistry versions) {
      this.groups = groups;
      this.now = now;
      this.versions = versions;
    }

    @Override
    public Iterable<FragmentGroup> groups() {
      return groups;
    }

    @Override
    public String dialect() {
      return options.dialect;
    }

    @Override
    public Flow flow() {
      return options.flow;
    }

    @Override
    public Instant now() {
      return now;
    }

    @Override
    public Optional<URI> url() {
      return options.url;
    }

    @Override
    public Optional<byte[]> repairProcedure() {
      return options.url.filter(url -> !options.usesRoute()).map(FileRepairEndpoint::procedure);
    }

    @Override
    public Optional<NotificationChannel> notifications() {
      return options.notificationChannel();
    }

    @Override
    public boolean wantsPartialUpdates() {
      return options.partial;
    }

    @Override
    public int offAirPercent() {
      return options.offAirPercent;
    }

    @Override
    public Set<String> faults() {
      return Collections.unmodifiableSet(options.faults);
    }

    @Override
    public VersionRegistry versions() {
      return versions;
    }
  }
}
