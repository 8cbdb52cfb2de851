package org.airguide.update;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.update.tuf.CanonicalJson;
import org.airguide.update.tuf.NotYetAvailableException;

/**
 * A repository in a FLUTE session, each file under its path. The small files are collected as they
 * pass, so that one round brings them all. A large one is received only once it is asked for.
 */
final class CarouselChannel implements UpdateChannel, ObjectListener {
  private static final Pattern SMALL =
      Pattern.compile("(metadata|targets/releases)/[\\w.-]{1,160}\\.json");
  private static final int MAX_SMALL_FILES = 2048;
  private static final long MAX_SMALL_BYTES = 1 << 20;

  private final Receiver receiver;
  private final SessionRequest session;
  private final Set<String> announced = ConcurrentHashMap.newKeySet();
  private final Map<String, Sink> wanted = new ConcurrentHashMap<>();
  private final Map<String, IOException> failures = new ConcurrentHashMap<>();
  private final Map<String, byte[]> small = new LinkedHashMap<>();
  private final AtomicBoolean news = new AtomicBoolean();
  private Subscription subscription;

  /** Whether a file was asked for after the carousel may have offered it. */
  private boolean asksMore;

  CarouselChannel(String url, Receiver receiver) {
    this.receiver = receiver;
    this.session = SessionRequest.parse(url);
    this.subscription = receiver.subscribe(session, this);
  }

  @Override
  public boolean hasNews() {
    if (asksMore) {
      asksMore = false;
      subscribeAnew();
    }
    return news.getAndSet(false);
  }

  @Override
  public void startOver() {
    announced.clear();
    synchronized (small) {
      small.clear();
    }
    subscribeAnew();
  }

  @Override
  public boolean fetch(String path, Sink sink) throws IOException {
    IOException failure = failures.remove(path);
    if (failure != null) {
      throw failure;
    } else if (!SMALL.matcher(path).matches()) {
      asksMore |= !sink.equals(wanted.put(path, sink));
      throw new NotYetAvailableException(path);
    }
    byte[] bytes;
    synchronized (small) {
      bytes = small.get(path);
    }
    if (bytes != null) {
      sink.take(new ByteArrayInputStream(bytes), 0);
    } else if (announced.contains(path) || !path.endsWith(".root.json")) {
      throw new NotYetAvailableException(path);
    }
    return bytes != null;
  }

  @Override
  public boolean wants(ObjectAddress object) {
    String path = object.entry().location().orElse("");
    if (!SMALL.matcher(path).matches()) {
      return wanted.containsKey(path);
    } else if (announced.size() < MAX_SMALL_FILES) {
      announced.add(path);
    }
    return true;
  }

  @Override
  public void received(ReceivedObject object) throws IOException {
    String path = object.address().entry().location().orElse("");
    Sink sink = wanted.get(path);
    try (InputStream in = object.open()) {
      if (sink != null) {
        sink.take(in, 0);
      } else if (SMALL.matcher(path).matches()) {
        keep(path, BoundedStreams.readUpTo(in, CanonicalJson.MAX_BYTES + 1));
      }
    } catch (IOException e) {
      if (sink == null) {
        throw e;
      }
      failures.put(path, e);
    }
    if (sink != null) {
      wanted.remove(path, sink);
    }
    news.set(true);
  }

  @Override
  public void close() {
    subscription.close();
  }

  @Override
  public String toString() {
    return session.session().toString();
  }

  /** A new subscription is offered every object again. The flow stays open throughout. */
  private void subscribeAnew() {
    Subscription old = subscription;
    subscription = receiver.subscribe(session, this);
    old.close();
  }

  private void keep(String path, byte[] bytes) {
    synchronized (small) {
      small.remove(path);
      small.put(path, bytes);
      Iterator<byte[]> oldest = small.values().iterator();
      for (long total = small.values().stream().mapToLong(file -> file.length).sum();
          total > MAX_SMALL_BYTES || small.size() > MAX_SMALL_FILES;
          oldest.remove()) {
        total -= oldest.next().length;
      }
    }
  }
}
