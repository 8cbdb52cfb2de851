package org.airguide.ipdc.http;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.Digests;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.io.IoRunnable;
import org.airguide.base.text.UntrustedText;
import org.airguide.ipdc.IpdcContext;
import org.airguide.ipdc.IpdcFinding;
import org.airguide.ipdc.broadcast.FragmentLoader;
import org.airguide.ipdc.broadcast.SdpFiles;
import org.airguide.ipdc.container.EsgContainer;
import org.airguide.ipdc.container.EsgInitMessage;
import org.airguide.ipdc.model.EsgVocabulary;

/** Brings the containers and fragments of sub-lists by HTTP (TS 102 471 10.4, 10.5.2, 10.5.3). */
public final class SubListFetcher {
  private static final int CONTAINERS_PER_QUERY = 8;
  private static final int FRAGMENTS_PER_QUERY = 100;

  /** Hears that a sub-list has been gone through. */
  interface Ending {
    /** Takes the ids of its lists in the store, and whether all came as listed. */
    void ended(Set<String> lists, boolean whole) throws IOException;
  }

  public final SdpFiles sdpFiles;

  private final IpdcContext context;
  private final AccessPointClient client;
  private final String origin;
  private final String carrier;
  private final Map<String, Long> marks = new HashMap<>();
  private final Set<String> readInThisRun = new HashSet<>();
  private Optional<EsgVocabulary> vocabulary = Optional.empty();
  private String initMd5 = "";
  private String encoding = "Unencoded";
  private boolean unreadable;

  SubListFetcher(IpdcContext context, AccessPointClient client, String origin, String prefix)
      throws IOException {
    this.context = context;
    this.client = client;
    this.origin = origin;
    carrier = prefix + "web";
    sdpFiles = new SdpFiles(context, origin, prefix + "files");
    context
        .sink
        .lists(origin)
        .forEach(
            (id, list) -> {
              if (list.carrier().equals(carrier)) {
                marks.put(id, list.version());
              }
            });
  }

  Optional<EsgVocabulary> vocabulary() {
    return vocabulary;
  }

  public boolean isUnreadable() {
    return unreadable;
  }

  /** Fetches the init container that a sub-list names, if that is news, and goes on. */
  void init(SubList sub, List<WebAddress> usual, IoRunnable next) throws IOException {
    SubList.Line line = sub.init.orElse(null);
    if (line == null || line.id.isEmpty() || line.md5.equals(initMd5)) {
      next.run();
      return;
    }
    client.ask(
        addressesOf(sub, usual),
        containers(Collections.singletonList(line)),
        answer -> {
          ResponseBody body = ResponseBody.of(answer, context.settings.maxObject).get(0);
          if (!line.md5.isEmpty() && !body.digests.contains(line.md5)) {
            throw new MalformedException("its init container does not have the listed MD5");
          }
          EsgContainer container = EsgContainer.read(body.source);
          EsgInitMessage init =
              container
                  .init()
                  .orElseThrow(
                      () -> new MalformedException("its init container has no init message"));
          unreadable = !init.isTextual();
          if (unreadable) {
            context.refuse(init, answer.address().toString());
          } else {
            vocabulary = Optional.of(FragmentLoader.vocabularyOf(context, container, init));
            encoding = init.encodingName();
          }
          initMd5 = line.md5;
        },
        next);
  }

  /** Fetches what is not held of a sub-list. */
  void fetch(SubList sub, List<WebAddress> usual, Ending ending) throws IOException {
    new Job(sub, addressesOf(sub, usual), ending).plan();
  }

  /** Removes every list but these. */
  void retain(Set<String> lists) throws IOException {
    context.sink.retain(origin, carrier, lists);
    marks.keySet().retainAll(lists);
    readInThisRun.retainAll(lists);
    sdpFiles.retainLists(lists::contains);
  }

  private List<WebAddress> addressesOf(SubList sub, List<WebAddress> usual) {
    List<WebAddress> own =
        AccessPointClient.addresses(context, Optional.of(sub.server), sub.accessPoints);
    return own.isEmpty() ? usual : own;
  }

  private static EsgQueryKeys containers(List<SubList.Line> lines) {
    EsgQueryKeys query =
        new EsgQueryKeys(EsgQueryKeys.CONTAINER).add(EsgQueryKeys.CONTAINER_ENCODING, "GZip");
    lines.forEach(line -> query.add(EsgQueryKeys.CONTAINER_ID, line.id));
    return query;
  }

  /** The work on one sub-list. */
  private final class Job {
    private final SubList sub;
    private final List<WebAddress> addresses;
    private final Ending ending;
    private final EsgVocabulary words = vocabulary.orElse(EsgVocabulary.NONE);
    private final int wordsMark = words.fingerprint();
    private final Set<String> lists = new HashSet<>();
    private final Deque<SubList.Line> containers = new ArrayDeque<>();

    /** The fragments that are in no container with an id. */
    private final List<SubList.Line> fragments = new ArrayList<>();

    private final Deque<SubList.Line> wrapped = new ArrayDeque<>();
    private final Deque<SubList.Line> bare = new ArrayDeque<>();
    private boolean whole = true;

    Job(SubList sub, List<WebAddress> addresses, Ending ending) {
      this.sub = sub;
      this.addresses = addresses;
      this.ending = ending;
    }

    void plan() throws IOException {
      for (SubList.Line line : sub.interactive) {
        if (line.isContainer && !line.id.isEmpty()) {
          lists.add(listOf(line));
          Long mark = marks.get(listOf(line));
          if (mark == null
              || (mark & ~1L) != markOf(line)
              || ((mark & 1) != 0 && !readInThisRun.contains(listOf(line)))) {
            containers.add(line);
          }
          continue;
        }
        for (SubList.Line one :
            line.isContainer ? line.fragments : Collections.singletonList(line)) {
          fragments.add(one);
          if (!idHeld(one).isPresent()) {
            (line.isContainer ? wrapped : bare).add(one);
          }
        }
      }
      next();
    }

    private void next() throws IOException {
      if (!containers.isEmpty()) {
        List<SubList.Line> some = take(containers, CONTAINERS_PER_QUERY);
        client.ask(addresses, containers(some), answer -> readContainers(answer, some), this::next);
      } else if (!wrapped.isEmpty() || !bare.isEmpty()) {
        boolean inContainers = !wrapped.isEmpty();
        List<SubList.Line> some = take(inContainers ? wrapped : bare, FRAGMENTS_PER_QUERY);
        EsgQueryKeys query =
            (inContainers
                    ? containers(Collections.emptyList())
                    : new EsgQueryKeys(EsgQueryKeys.FRAGMENT))
                .add(EsgQueryKeys.FRAGMENT_ENCODING, encoding);
        some.forEach(line -> query.add(EsgQueryKeys.FRAGMENT_ID, line.id));
        client.ask(
            addresses, query, answer -> readFragments(answer, some, inContainers), this::next);
      } else {
        if (whole && !fragments.isEmpty()) {
          listFragments();
        }
        ending.ended(lists, whole);
      }
    }

    private void readContainers(Response answer, List<SubList.Line> asked) throws IOException {
      List<ResponseBody> bodies = ResponseBody.of(answer, context.settings.maxObject);
      for (SubList.Line line : asked) {
        Optional<ResponseBody> body =
            bodies.stream().filter(one -> one.digests.contains(line.md5)).findFirst();
        String where = answer.address() + " " + UntrustedText.excerpt(line.id);
        if (!body.isPresent()) {
          mismatch(where);
          continue;
        }
        Set<String> ids = line.fragments.stream().map(one -> one.id).collect(Collectors.toSet());
        try {
          EsgContainer container = EsgContainer.read(body.get().source);
          try (FragmentLoader loader =
              new FragmentLoader(context, new Key(origin, listOf(line)), words, where)) {
            loader.load(container, id -> ids.isEmpty() || ids.contains(id), false);
            marks.put(listOf(line), loader.finish(markOf(line), carrier));
            sdpFiles.name(listOf(line), loader);
          }
          readInThisRun.add(listOf(line));
        } catch (MalformedException e) {
          whole = false;
          context.findings.report(IpdcFinding.CONTAINER, where, "refused: " + e.getMessage());
        }
      }
    }

    /** An answer's fragments wait in a list of their own, until the sub-list's takes them over. */
    private void readFragments(Response answer, List<SubList.Line> asked, boolean inContainers)
        throws IOException {
      List<ResponseBody> bodies = ResponseBody.of(answer, context.settings.maxObject);
      List<SubList.Line> left = new ArrayList<>(asked);
      String where = answer.address().toString();
      int limit = context.settings.maxFragment;
      Key list =
          new Key(
              origin,
              carrier
                  + " answer "
                  + KeyHash.of(asked.stream().map(line -> line.md5).collect(Collectors.joining())));
      try (FragmentLoader loader = new FragmentLoader(context, list, words, where)) {
        for (ResponseBody body : bodies) {
          if (inContainers) {
            EsgContainer.read(body.source)
                .forEach(
                    limit,
                    fragment -> {
                      for (SubList.Line line :
                          claim(
                              left,
                              Arrays.asList(
                                  Digests.contentMd5(fragment.bytes),
                                  Digests.contentMd5(fragment.content(limit))))) {
                        loader.take(fragment, Optional.of(line.md5));
                      }
                    });
          }
          for (SubList.Line line :
              inContainers ? Collections.<SubList.Line>emptyList() : claim(left, body.digests)) {
            loader.take(body.pieceOf(line, limit), Optional.of(line.md5));
          }
        }
        loader.finish(0, carrier);
      }
      left.forEach(line -> mismatch(where + " " + UntrustedText.excerpt(line.id)));
    }

    private void listFragments() throws IOException {
      Key list = new Key(origin, carrier + " sub-list " + sub.id);
      try (FragmentLoader loader = new FragmentLoader(context, list, words, list.id())) {
        for (SubList.Line line : fragments) {
          Optional<String> id = idHeld(line);
          // One that was refused keeps its last good version.
          Optional<FragmentRecord> last =
              id.isPresent() ? Optional.empty() : context.sink.newest(list.sibling(line.id));
          loader.keep(
              id.orElse(line.id),
              last.map(FragmentRecord::context).orElse(FragmentLoader.contextOf(line.md5)));
        }
        loader.finish(0, carrier);
        sdpFiles.name(list.id(), loader);
      }
      lists.add(list.id());
    }

    private Optional<String> idHeld(SubList.Line line) throws IOException {
      for (String id : Arrays.asList(line.id, FragmentLoader.unnamed(line.md5))) {
        if (context.sink.holds(new Key(origin, id), FragmentLoader.contextOf(line.md5))) {
          return Optional.of(id);
        }
      }
      return Optional.empty();
    }

    private void mismatch(String where) {
      whole = false;
      context.findings.report(
          IpdcFinding.DIGEST,
          where,
          "the answer has nothing with the listed MD5, so the list will be asked for again");
    }

    private String listOf(SubList.Line container) {
      return carrier + " container " + container.id;
    }

    private long markOf(SubList.Line container) {
      return KeyHash.of(
              container.md5
                  + " "
                  + wordsMark
                  + " "
                  + container.fragments.stream().map(one -> one.id).collect(Collectors.toList()))
          & ~1L;
    }
  }

  /** Takes out the lines that have one of some digests. Two files may have the same bytes. */
  private static List<SubList.Line> claim(List<SubList.Line> lines, List<String> digests) {
    List<SubList.Line> found =
        lines.stream().filter(line -> digests.contains(line.md5)).collect(Collectors.toList());
    lines.removeAll(found);
    return found;
  }

  private static List<SubList.Line> take(Deque<SubList.Line> lines, int most) {
    List<SubList.Line> some = new ArrayList<>();
    while (some.size() < most && !lines.isEmpty()) {
      some.add(lines.pop());
    }
    return some;
  }
}
