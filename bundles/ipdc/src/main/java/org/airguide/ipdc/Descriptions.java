package org.airguide.ipdc;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.airguide.api.delivery.Session;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Key;
import org.airguide.ipdc.container.Piece;
import org.airguide.ipdc.model.Vocabulary;
import org.airguide.wire.Text;

/** Keeps the SDP files that one guide's acquisitions name, from their sessions (TS 102 471 8.5). */
final class Descriptions {
  private static final int MAX_FILES = 4096;

  private final Workbench bench;
  private final String origin;
  private final String carrier;
  private final Map<String, Map<String, Session>> byList = new HashMap<>();
  private final Map<String, Session> named = new ConcurrentHashMap<>();
  private final Set<String> missing = new HashSet<>();
  private final Set<String> fresh = new HashSet<>();
  private boolean shrunk = true;

  /** Counts up when a file is named, since its session may have offered it before. */
  int generation;

  Descriptions(Workbench bench, String origin, String carrier) {
    this.bench = bench;
    this.origin = origin;
    this.carrier = carrier;
  }

  /** Notes the files that a list names now. */
  void name(String list, Loader loaded) {
    Map<String, Session> files = new HashMap<>(loaded.files);
    if (named.size() + files.size() > MAX_FILES
        && files.keySet().removeIf(uri -> !named.containsKey(uri))) {
      bench.findings.report(
          IpdcFinding.LIMIT, origin, "its acquisitions name files past the limit of " + MAX_FILES);
    }
    Map<String, Session> before = files.isEmpty() ? byList.remove(list) : byList.put(list, files);
    shrunk |= before != null;
    files.forEach(
        (uri, session) -> {
          if (!session.equals(named.put(uri, session))) {
            generation++;
            fresh.add(uri);
            if (loaded.sdpUris.contains(uri)) {
              missing.add(uri);
            }
          }
        });
  }

  void retainLists(Predicate<String> test) {
    shrunk |= byList.keySet().removeIf(test.negate());
  }

  /** Any thread may ask. */
  boolean names(String uri) {
    return named.containsKey(uri);
  }

  void arrived(String uri) {
    named.keySet().stream()
        .filter(known -> known.endsWith(LooseFiles.lastName(uri)))
        .forEach(fresh::add);
  }

  Set<Session> sessions() {
    return new LinkedHashSet<>(named.values());
  }

  int awaited() {
    return missing.size();
  }

  /**
   * Stores the files that have come.
   *
   * @param whole whether every list has been read, so that a file that none names can go
   */
  void update(boolean whole) throws IOException {
    boolean prunes = whole && shrunk;
    if (prunes) {
      shrunk = false;
      Set<String> uris = new HashSet<>();
      byList.values().forEach(files -> uris.addAll(files.keySet()));
      named.keySet().retainAll(uris);
      missing.retainAll(uris);
      fresh.retainAll(uris);
      Set<String> ids = uris.stream().map(this::listOf).collect(Collectors.toSet());
      bench.intake.atomically(changes -> changes.retainDescriptors(origin, carrier, ids));
    }
    for (String uri : fresh) {
      Optional<byte[]> file = bench.files.get(requireNonNull(named.get(uri)), uri);
      if (file.isPresent()) {
        bench.intake.atomically(
            changes -> {
              Loader loader =
                  new Loader(
                      bench,
                      changes,
                      new Key(origin, listOf(uri)),
                      Vocabulary.NONE,
                      Text.excerpt(uri));
              loader.take(
                  Piece.auxiliary(
                      0, 0, uri, missing.contains(uri) ? "application/sdp" : "", file.get()));
              loader.finish(0, carrier);
            });
      }
    }
    // One may also be held from an earlier run, or have come in a container or by HTTP.
    Set<String> doubtful = new HashSet<>(whole ? missing : fresh);
    fresh.clear();
    if (!doubtful.isEmpty()) {
      bench.intake.atomically(
          changes -> {
            for (String uri : doubtful) {
              Optional<FragmentRecord> held = changes.newest(new Key(origin, uri));
              if (held.isPresent() && changes.holds(held.get().key(), held.get().context())) {
                missing.remove(uri);
              }
            }
          });
    }
  }

  private String listOf(String uri) {
    return carrier + " " + uri;
  }
}
