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
import org.airguide.api.headend.Edition;
import org.airguide.api.headend.Endpoint;
import org.airguide.api.headend.Group;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.headend.Memory;
import org.airguide.api.headend.Query;
import org.airguide.api.headend.Reply;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.wire.model.CapAlert;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.XmlReader;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the edition that is on air: a source guide, with the fragments that back ends have sent
 * laid over it. An edition that fails changes nothing. Any thread may call it.
 */
public final class Station implements Endpoint, Closeable {
  /** The edition cannot be written because of what is in it. */
  static final class Refusal extends IOException {
    private static final long serialVersionUID = 1;

    Refusal(String message, @Nullable Throwable cause) {
      super(message, cause);
    }
  }

  final Choices choices;
  final NoticeBoard notices;

  private final GuideWriter writer;
  private final Supplier<Instant> clock;
  private final Logbook logbook;
  private final @Nullable FileChannel lock;
  private Inbox inbox;
  private Iterable<Group> source = Collections.emptyList();
  private volatile Lineup lineup = new Lineup(null);
  private volatile Endpoint queries = Endpoint.NONE;

  /** Opens the state folder, if there is one, for itself alone. */
  public Station(GuideWriter writer, Choices choices, Supplier<Instant> clock) throws IOException {
    this.writer = writer;
    this.choices = choices;
    this.clock = clock;
    lock = choices.state.isPresent() ? lock(choices.state.get()) : null;
    try {
      logbook =
          new Logbook(choices.state.map(folder -> folder.resolve(choices.dialect + ".logbook")));
      inbox = Inbox.open(choices.state.map(folder -> folder.resolve("inbox")));
      notices =
          new NoticeBoard(
              choices
                  .state
                  .filter(any -> choices.notifies)
                  .map(folder -> folder.resolve("notifications")),
              clock);
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /** Puts a guide on air from the next round, in place of the last. */
  public synchronized void publish(Iterable<Group> guide) throws IOException {
    issue(guide, inbox, false);
  }

  /** Has the writer write the same guide again, since something else that it adds has changed. */
  public synchronized void reissue() throws IOException {
    publish(source);
  }

  /**
   * Returns once these fragments, by id, are on disk and in the edition that the next round takes.
   */
  synchronized void accept(Map<String, byte[]> fragments) throws IOException {
    if (!inbox.holds(fragments)) {
      issue(source, inbox.plus(fragments, clock.get()), true);
    }
  }

  /** Answers a query to the guide's URL, or for file repair at {@code /repair} below it. */
  @Override
  public Reply answer(Query query) throws IOException {
    return query.path().equals(Repairs.PATH)
        ? new Repairs(lineup, choices).answer(query)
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
    Tag root = new Tag(new XmlReader().document(message));
    if (CapAlert.isRoot(root)) {
      new CapGateway(root, this, clock.get(), warnings).send(false);
    } else {
      notices.put(
          singletonList(Notice.ofMessage(root.xml(), Notice.Audience.ALL, false, clock.get())),
          emptySet(),
          false);
    }
  }

  /** How many objects are on air. */
  public int objects() {
    return lineup.size();
  }

  Lineup lineup() {
    return lineup;
  }

  /** The groups of the edition on air. */
  synchronized Iterable<Group> groups() throws IOException {
    return inbox.over(source);
  }

  @Override
  public void close() throws IOException {
    if (lock != null) {
      lock.close();
    }
  }

  private void issue(Iterable<Group> guide, Inbox messages, boolean areNew) throws IOException {
    Instant now = clock.get();
    Logbook.Draft draft = logbook.draft(now);
    Lineup next = new Lineup(lineup);
    Endpoint answers;
    try {
      answers =
          writer.write(
              new Order(Faults.spoil(messages.over(guide), choices.faults, now), now, draft), next);
    } catch (IOException e) {
      throw new Refusal(String.valueOf(e.getMessage()), e);
    }
    next.finish();
    // Versions first: spent on an edition that never airs, they do no harm.
    draft.commit();
    if (areNew) {
      messages.save();
    }
    source = guide;
    inbox = messages;
    queries = answers;
    lineup = next;
  }

  private static FileChannel lock(Path folder) throws IOException {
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

  private final class Order implements Edition {
    private final Iterable<Group> groups;
    private final Instant now;
    private final Memory memory;

    Order(Iterable<Group> groups, Instant now, Memory memory) {
      this.groups = groups;
      this.now = now;
      this.memory = memory;
    }

    @Override
    public Iterable<Group> groups() {
      return groups;
    }

    @Override
    public String dialect() {
      return choices.dialect;
    }

    @Override
    public Flow flow() {
      return choices.flow;
    }

    @Override
    public Instant now() {
      return now;
    }

    @Override
    public Optional<URI> url() {
      return choices.url;
    }

    @Override
    public Optional<byte[]> repairProcedure() {
      return choices.url.filter(url -> !choices.usesRoute()).map(Repairs::procedure);
    }

    @Override
    public Optional<NotificationChannel> notifications() {
      return choices.notificationChannel();
    }

    @Override
    public boolean wantsPartialUpdates() {
      return choices.partial;
    }

    @Override
    public int offAirPercent() {
      return choices.offAirPercent;
    }

    @Override
    public Set<String> faults() {
      return Collections.unmodifiableSet(choices.faults);
    }

    @Override
    public Memory memory() {
      return memory;
    }
  }
}
