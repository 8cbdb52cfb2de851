package org.airguide.ipdc.broadcast;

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
import org.airguide.base.text.UntrustedText;
import org.airguide.ipdc.IpdcContext;
import org.airguide.ipdc.IpdcFinding;
import org.airguide.ipdc.container.EncapsulatedFragment;
import org.airguide.ipdc.model.EsgVocabulary;

/** Keeps the SDP files that one guide's acquisitions name, from their sessions (TS 102 471 8.5). */
public final class SdpFiles {
  private static final int MAX_FILES = 4096;

  private final IpdcContext context;
  private final String origin;
  private final String carrier;
  private final Map<String, Map<String, Session>> byList = new HashMap<>();
  private final Map<String, Session> named = new ConcurrentHashMap<>();
  private final Set<String> missing = new HashSet<>();
  private final Set<String> fresh = new HashSet<>();
  private boolean shrunk = true;

  /** Counts up when a file is named, since its session may have offered it before. */
  public int generation;

  public SdpFiles(IpdcContext context, String origin, String carrier) {
    this.context = context;
    this.origin = origin;
    this.carrier = carrier;
  }

  /** Notes the files that a list names now. */
  public void name(String list, FragmentLoader loaded) {
    Map<String, Session> files = new HashMap<>(loaded.files);
    if (named.size() + files.size() > MAX_FILES
        && files.keySet().removeIf(uri -> !named.containsKey(uri))) {
      context.findings.report(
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

  public void retainLists(Predicate<String> test) {
    shrunk |= byList.keySet().removeIf(test.negate());
  }

  /** Any thread may ask. */
  public boolean names(String uri) {
    return named.containsKey(uri);
  }

  public void arrived(String uri) {
    named.keySet().stream()
        .filter(known -> known.endsWith(UnclaimedSdpFiles.lastName(uri)))
        .forEach(fresh::add);
  }

  public Set<Session> sessions() {
    return new LinkedHashSet<>(named.values());
  }

  public int awaited() {
    return missing.size();
  }

  /**
   * Stores the files that have come.
   *
   * @param whole whether every list has been read, so that a file that none names can go
   */
  public void update(boolean whole) throws IOException {
    boolean prunes = whole && shrunk;
    if (prunes) {
      shrunk = false;
      Set<String> uris = new HashSet<>();
      byList.values().forEach(files -> uris.addAll(files.keySet()));
      named.keySet().retainAll(uris);
      missing.retainAll(uris);
      fresh.retainAll(uris);
      Set<String> ids = uris.stream().map(this::listOf).collect(Collectors.toSet());
      context.sink.retain(origin, carrier, ids);
    }
    for (String uri : fresh) {
      Optional<byte[]> file = context.files.get(requireNonNull(named.get(uri)), uri);
      if (file.isPresent()) {
        try (FragmentLoader loader =
            new FragmentLoader(
                context,
                new Key(origin, listOf(uri)),
                EsgVocabulary.NONE,
                UntrustedText.excerpt(uri))) {
          loader.take(
              EncapsulatedFragment.auxiliary(
                  0, 0, uri, missing.contains(uri) ? "application/sdp" : "", file.get()));
          loader.finish(0, carrier);
        }
      }
    }
    // One may also be held from an earlier run, or have come in a container or by HTTP.
    Set<String> doubtful = new HashSet<>(whole ? missing : fresh);
    fresh.clear();
    for (String uri : doubtful) {
      Optional<FragmentRecord> held = context.sink.newest(new Key(origin, uri));
      if (held.isPresent() && context.sink.holds(held.get().key(), held.get().context())) {
        missing.remove(uri);
      }
    }
  }

  private String listOf(String uri) {
    return carrier + " " + uri;
  }
}
