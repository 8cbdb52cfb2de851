package org.airguide.guide.ingest;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.base.io.IoRunnable;
import org.airguide.store.GuideStore;
import org.airguide.store.StoreException;
import org.airguide.store.write.UncommittedChanges;

/** Groups the work of all formats into commits, and recovers from a store that fails. */
public final class CommitBatcher {
  /**
   * A long run of work is committed after this many fragments, or a quarter of all before it. Each
   * commit rewrites the table of links and merges short runs, so it is not made more often.
   */
  private static final int FRAGMENTS_PER_COMMIT = 4000;

  private static final int MOST_PER_COMMIT = 50_000;

  /** The last work of each commit. */
  public interface Closing {
    /**
     * Does it.
     *
     * @param mayBeWhole whether no more is awaited, and that or the store has changed
     */
    void run(boolean mayBeWhole) throws IOException;
  }

  /**
   * The memory of one batch serves the next, until a commit has nothing to do. It is for the
   * worker.
   */
  final Deque<byte[]> spareChunks = new ArrayDeque<>();

  private final GuideStore store;
  private final Closing closing;

  /** Has the worker become idle soon, which it does not after mere news of repeats. */
  private final Runnable wake;

  private final CommitDeferralPolicy deferral;
  private final Consumer<UncommittedChanges> committed;
  private final Map<String, Integer> awaited = new HashMap<>();
  private final Set<EntryPoint> answered = new HashSet<>();
  private Set<EntryPoint> followed = Collections.emptySet();
  private volatile boolean expectsMore;
  private volatile int published;
  private int uncommitted;
  private long offered;
  private boolean answeredUnasked;
  private boolean dirty;
  private boolean working;
  private boolean holding;
  private boolean toReview;
  private boolean failed;
  private boolean closed;

  public CommitBatcher(
      GuideStore store,
      CommitDeferralPolicy deferral,
      Closing closing,
      Runnable wake,
      Consumer<UncommittedChanges> committed) {
    this.wake = wake;
    this.closing = closing;
    this.deferral = deferral;
    this.store = store;
    this.committed = committed;
  }

  synchronized void atomically(IoRunnable work) throws IOException {
    if (closed) {
      return;
    }
    dirty = true;
    boolean wasUnchanged = store.writer().changed().isEmpty();
    guarded(() -> store.writer().atomically(work));
    if (wasUnchanged && !store.writer().changed().isEmpty()) {
      wake.run();
    }
    if (uncommitted >= Math.min(Math.max(FRAGMENTS_PER_COMMIT, offered / 4), MOST_PER_COMMIT)) {
      commit();
    }
  }

  /** Reads what has been applied so far. It may be called within other work. */
  synchronized void read(IoRunnable work) throws IOException {
    if (closed) {
      return;
    }
    if (working) {
      work.run();
    } else {
      guarded(work);
    }
  }

  synchronized void count() {
    uncommitted++;
    offered++;
  }

  public synchronized void commit() throws IOException {
    if (closed) {
      return;
    }
    guarded(
        () ->
            holding =
                dirty
                    && (answeredUnasked || !answered.isEmpty())
                    && uncommitted < MOST_PER_COMMIT
                    && deferral.waits(expectsMore));
    if (uncommitted == 0 || holding) {
      spareChunks.clear();
    }
    if (holding) {
      // What readers see may be whole, but it is not the latest.
      published = total();
      return;
    }
    toReview |= !store.writer().changed().isEmpty();
    boolean mayBeWhole = toReview && !expectsMore;
    toReview &= !mayBeWhole;
    UncommittedChanges changed = new UncommittedChanges();
    if (dirty || mayBeWhole) {
      guarded(() -> store.writer().atomically(() -> closing.run(mayBeWhole)));
      deferral.committing();
      dirty = false;
      uncommitted = 0;
      changed = store.writer().changed();
      // What is committed may announce a further guide, so nothing is complete until that is known.
      published += changed.affectsAccesses() ? 1 : 0;
      guarded(store.writer()::commit);
      if (!changed.isEmpty()) {
        store.recovered();
      }
    }
    committed.accept(changed);
  }

  /** Notes a format's count. A rise shows at once, and a fall only with {@link #publishAwaited}. */
  public synchronized void awaiting(String format, int descriptors) {
    if (descriptors < awaited.getOrDefault(format, 0)) {
      wake.run();
    }
    awaited.put(format, descriptors);
    expectsMore = awaited.values().stream().anyMatch(count -> count > 0);
    published = Math.max(published, total());
  }

  /** Has the next commit that awaits nothing look whether origins are whole. */
  synchronized void review() {
    toReview = true;
  }

  /** Whether a format knows of objects that are still to come. It never blocks. */
  public boolean expectsMore() {
    return expectsMore;
  }

  /** Notes the sessions that are followed live. Each is awaited until some format hears it. */
  public synchronized void following(Set<EntryPoint> entryPoints) {
    followed = entryPoints;
    answered.retainAll(entryPoints);
    published = Math.max(published, total());
  }

  synchronized void answered(EntryPoint entryPoint) {
    answered.add(entryPoint);
  }

  synchronized void answered() {
    answeredUnasked = true;
  }

  /** Tells whether that ended the wait. */
  public synchronized boolean publishAwaited() {
    int before = published;
    published = total();
    return before > 0 && published == 0;
  }

  public int awaited() {
    return published;
  }

  /** Whether work was lost since the last call. */
  public synchronized boolean takeFailure() {
    boolean result = failed;
    failed = false;
    return result;
  }

  /** Commits with some last work, and takes no more. */
  public synchronized void close(IoRunnable last) throws IOException {
    if (!closed) {
      closed = true;
      guarded(last);
      guarded(store.writer()::commit);
    }
  }

  private int total() {
    long silent =
        followed.stream().filter(one -> !one.isTentative() && !answered.contains(one)).count();
    if (silent == 0 && !answeredUnasked && answered.isEmpty() && !followed.isEmpty()) {
      silent = 1;
    }
    return (int) silent
        + (holding ? 1 : 0)
        + awaited.values().stream().mapToInt(Integer::intValue).sum();
  }

  private void guarded(IoRunnable work) throws IOException {
    working = true;
    try {
      work.run();
    } catch (StoreException e) {
      failed = true;
      holding = false;
      answered.clear();
      answeredUnasked = false;
      store.report(e);
      store.writer().rollBack();
      throw e;
    } finally {
      working = false;
    }
  }
}
