package org.airguide.ipdc;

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
import org.airguide.api.format.Changes;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Key;
import org.airguide.ipdc.container.Container;
import org.airguide.ipdc.container.InitMessage;
import org.airguide.ipdc.container.Md5;
import org.airguide.ipdc.model.Vocabulary;
import org.airguide.ipdc.web.Body;
import org.airguide.ipdc.web.Keys;
import org.airguide.ipdc.web.SubList;
import org.airguide.wire.Hash;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Text;

/** Brings the containers and fragments of sub-lists by HTTP (TS 102 471 10.4, 10.5.2, 10.5.3). */
final class Fetcher {
  private static final int CONTAINERS_PER_QUERY = 8;
  private static final int FRAGMENTS_PER_QUERY = 100;

  /** Hears that a sub-list has been gone through. */
  interface Ending {
    /** Takes the ids of its lists in the store, and whether all came as listed. */
    void ended(Set<String> lists, boolean whole) throws IOException;
  }

  final Descriptions descriptions;

  private final Workbench bench;
  private final Asker asker;
  private final String origin;
  private final String carrier;
  private final Map<String, Long> marks;
  private final Set<String> readInThisRun = new HashSet<>();
  private Optional<Vocabulary> vocabulary = Optional.empty();
  private String initMd5 = "";
  private String encoding = "Unencoded";
  private boolean unreadable;

  Fetcher(Workbench bench, Asker asker, String origin, String prefix) throws IOException {
    this.bench = bench;
    this.asker = asker;
    this.origin = origin;
    carrier = prefix + "web";
    descriptions = new Descriptions(bench, origin, prefix + "files");
    marks = new HashMap<>(bench.marks(origin).getOrDefault(carrier, Collections.emptyMap()));
  }

  Optional<Vocabulary> vocabulary() {
    return vocabulary;
  }

  boolean isUnreadable() {
    return unreadable;
  }

  /** Fetches the init container that a sub-list names, if that is news, and goes on. */
  void init(SubList sub, List<WebAddress> usual, Workbench.Step next) throws IOException {
    SubList.Line line = sub.init.orElse(null);
    if (line == null || line.id.isEmpty() || line.md5.equals(initMd5)) {
      next.run();
      return;
    }
    asker.ask(
        addressesOf(sub, usual),
        containers(Collections.singletonList(line)),
        answer -> {
          Body body = Body.of(answer, bench.settings.maxObject).get(0);
          if (!line.md5.isEmpty() && !body.digests.contains(line.md5)) {
            throw new MalformedException("its init container does not have the listed MD5");
          }
          Container container = Container.read(body.source);
          InitMessage init =
              container
                  .init()
                  .orElseThrow(
                      () -> new MalformedException("its init container has no init message"));
          unreadable = !init.isTextual();
          if (unreadable) {
            bench.refuse(init, answer.address().toString());
          } else {
            vocabulary = Optional.of(Loader.vocabularyOf(bench, container, init));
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
    bench.intake.atomically(changes -> changes.retainDescriptors(origin, carrier, lists));
    marks.keySet().retainAll(lists);
    readInThisRun.retainAll(lists);
    descriptions.retainLists(lists::contains);
  }

  private List<WebAddress> addressesOf(SubList sub, List<WebAddress> usual) {
    List<WebAddress> own = Asker.addresses(bench, Optional.of(sub.server), sub.accessPoints);
    return own.isEmpty() ? usual : own;
  }

  private static Keys containers(List<SubList.Line> lines) {
    Keys query = new Keys(Keys.CONTAINER).add(Keys.CONTAINER_ENCODING, "GZip");
    lines.forEach(line -> query.add(Keys.CONTAINER_ID, line.id));
    return query;
  }

  /** The work on one sub-list. */
  private final class Job {
    private final SubList sub;
    private final List<WebAddress> addresses;
    private final Ending ending;
    private final Vocabulary words = vocabulary.orElse(Vocabulary.NONE);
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
      bench.intake.atomically(
          changes -> {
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
                if (!idHeld(changes, one).isPresent()) {
                  (line.isContainer ? wrapped : bare).add(one);
                }
              }
            }
          });
      next();
    }

    private void next() throws IOException {
      if (!containers.isEmpty()) {
        List<SubList.Line> some = take(containers, CONTAINERS_PER_QUERY);
        asker.ask(addresses, containers(some), answer -> readContainers(answer, some), this::next);
      } else if (!wrapped.isEmpty() || !bare.isEmpty()) {
        boolean inContainers = !wrapped.isEmpty();
        List<SubList.Line> some = take(inContainers ? wrapped : bare, FRAGMENTS_PER_QUERY);
        Keys query =
            (inContainers ? containers(Collections.emptyList()) : new Keys(Keys.FRAGMENT))
                .add(Keys.FRAGMENT_ENCODING, encoding);
        some.forEach(line -> query.add(Keys.FRAGMENT_ID, line.id));
        asker.ask(
            addresses, query, answer -> readFragments(answer, some, inContainers), this::next);
      } else {
        if (whole && !fragments.isEmpty()) {
          listFragments();
        }
        ending.ended(lists, whole);
      }
    }

    private void readContainers(Response answer, List<SubList.Line> asked) throws IOException {
      List<Body> bodies = Body.of(answer, bench.settings.maxObject);
      for (SubList.Line line : asked) {
        Optional<Body> body =
            bodies.stream().filter(one -> one.digests.contains(line.md5)).findFirst();
        String where = answer.address() + " " + Text.excerpt(line.id);
        if (!body.isPresent()) {
          mismatch(where);
          continue;
        }
        Set<String> ids = line.fragments.stream().map(one -> one.id).collect(Collectors.toSet());
        try {
          Container container = Container.read(body.get().source);
          bench.intake.atomically(
              changes -> {
                Loader loader =
                    new Loader(bench, changes, new Key(origin, listOf(line)), words, where);
                loader.load(container, id -> ids.isEmpty() || ids.contains(id), false);
                marks.put(listOf(line), loader.finish(markOf(line), carrier));
                descriptions.name(listOf(line), loader);
              });
          readInThisRun.add(listOf(line));
        } catch (MalformedException e) {
          whole = false;
          bench.findings.report(IpdcFinding.CONTAINER, where, "refused: " + e.getMessage());
        }
      }
    }

    /** An answer's fragments wait in a list of their own, until the sub-list's takes them over. */
    private void readFragments(Response answer, List<SubList.Line> asked, boolean inContainers)
        throws IOException {
      List<Body> bodies = Body.of(answer, bench.settings.maxObject);
      List<SubList.Line> left = new ArrayList<>(asked);
      String where = answer.address().toString();
      int limit = bench.settings.maxFragment;
      Key list =
          new Key(
              origin,
              carrier
                  + " answer "
                  + Hash.of(asked.stream().map(line -> line.md5).collect(Collectors.joining())));
      bench.intake.atomically(
          changes -> {
            Loader loader = new Loader(bench, changes, list, words, where);
            for (Body body : bodies) {
              if (inContainers) {
                Container.read(body.source)
                    .forEach(
                        limit,
                        piece -> {
                          for (SubList.Line line :
                              claim(
                                  left,
                                  Arrays.asList(
                                      Md5.of(piece.bytes), Md5.of(piece.content(limit))))) {
                            loader.take(piece, Optional.of(line.md5));
                          }
                        });
              }
              for (SubList.Line line :
                  inContainers
                      ? Collections.<SubList.Line>emptyList()
                      : claim(left, body.digests)) {
                loader.take(body.pieceOf(line, limit), Optional.of(line.md5));
              }
            }
            loader.finish(0, carrier);
          });
      left.forEach(line -> mismatch(where + " " + Text.excerpt(line.id)));
    }

    private void listFragments() throws IOException {
      Key list = new Key(origin, carrier + " sub-list " + sub.id);
      bench.intake.atomically(
          changes -> {
            Loader loader = new Loader(bench, changes, list, words, list.id());
            for (SubList.Line line : fragments) {
              Optional<String> id = idHeld(changes, line);
              // One that was refused keeps its last good version.
              Optional<FragmentRecord> last =
                  id.isPresent() ? Optional.empty() : changes.newest(list.sibling(line.id));
              loader.keep(
                  id.orElse(line.id),
                  last.map(FragmentRecord::context).orElse(Loader.contextOf(line.md5)));
            }
            loader.finish(0, carrier);
            descriptions.name(list.id(), loader);
          });
      lists.add(list.id());
    }

    private Optional<String> idHeld(Changes changes, SubList.Line line) throws IOException {
      for (String id : Arrays.asList(line.id, Loader.unnamed(line.md5))) {
        if (changes.holds(new Key(origin, id), Loader.contextOf(line.md5))) {
          return Optional.of(id);
        }
      }
      return Optional.empty();
    }

    private void mismatch(String where) {
      whole = false;
      bench.findings.report(
          IpdcFinding.DIGEST,
          where,
          "the answer has nothing with the listed MD5, so the list will be asked for again");
    }

    private String listOf(SubList.Line container) {
      return carrier + " container " + container.id;
    }

    private long markOf(SubList.Line container) {
      return Hash.of(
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
