package org.airguide.interactivity;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.host.Capabilities;
import org.airguide.api.interactivity.Prompt;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.PercentEncoding;
import org.airguide.base.text.UntrustedText;
import org.airguide.store.message.MessageTable;

/** A MediaObjectSet: one file, or a gzip archive of several with their paths. */
final class MediaObjectSet extends MediaAlternative {
  private static final int MAX_OBJECTS = 256;

  /** What no common file system takes as a plain name. */
  private static final Pattern UNSAFE =
      Pattern.compile(
          "(?is).*[\\p{Cc}\\p{Cf}\\\\:*?\"<>|/\\uFFFD].*|.*[. ]|(con|prn|aux|nul|com\\d|lpt\\d)(\\..*)?|.{0}");

  /** Whether its files are here. */
  enum State {
    AWAITED,
    READY,
    REFUSED
  }

  final String location;

  /** The media type of each path, in the archive's order. */
  final Map<String, String> objects = new LinkedHashMap<>();

  /** Its description, where it travels without a file table. */
  final Optional<FileEntry> file;

  String start = "";
  volatile State state = State.AWAITED;
  private final boolean isArchive;
  private final Set<String> types = new HashSet<>();

  MediaObjectSet(LenientElement element) throws MalformedException {
    super(Prompt.Form.MEDIA, element);
    location = element.attribute("Content-Location").orElse("");
    String type = element.attribute("Content-Type").orElse("");
    if (location.isEmpty()) {
      throw new MalformedException("it has no Content-Location");
    }
    isArchive = type.matches("(?is)application/(x-)?gzip\\s*(;.*)?");
    element.within("PartType").forEach(part -> types.add(part.text().trim()));
    if (isArchive) {
      readObjects(element.all("Object"));
    } else {
      String name =
          PercentEncoding.decode(
              location.replaceFirst("(?s)[?#].*", "").replaceFirst("(?s).*/", ""));
      start = isSafe(name) ? name : "media";
      objects.put(start, type);
    }
    types.addAll(objects.values());
    LenientElement description = element.part("File");
    file =
        description
            .attribute("TOI")
            .filter(toi -> toi.matches("\\d{1,34}"))
            .map(toi -> new FileEntry(new BigInteger(toi), description.attributes()));
  }

  @Override
  boolean suits(Capabilities device) {
    return state != State.REFUSED && types.stream().allMatch(device::plays);
  }

  /**
   * Puts its objects in the message store, under a prefix and their paths: all of them, or none.
   */
  void unpack(InputStream source, MessageTable table, String prefix, long limit)
      throws IOException {
    InputStream in = BoundedStreams.limited(source, limit, "a media object set");
    if (!isArchive) {
      table.put(prefix + start, "", in);
      return;
    }
    try (GzipMembers members = new GzipMembers(in)) {
      InputStream all = BoundedStreams.limited(members, limit, "a media object set, inflated");
      table.atomically(
          () -> {
            for (String path : objects.keySet()) {
              String name =
                  members
                      .next()
                      .orElseThrow(
                          () -> new MalformedException("it has fewer members than objects"));
              String last = path.substring(path.lastIndexOf('/') + 1);
              String given = name.substring(name.lastIndexOf('/') + 1);
              // FNAME is Latin-1 by the RFC, and UTF-8 from most programs.
              if (!name.isEmpty()
                  && !given.equalsIgnoreCase(last)
                  && !new String(given.getBytes(ISO_8859_1), UTF_8).equalsIgnoreCase(last)) {
                throw new MalformedException(
                    "the member "
                        + UntrustedText.excerpt(name)
                        + " stands where "
                        + UntrustedText.excerpt(path)
                        + " should");
              }
              table.put(prefix + path, "", all);
            }
            if (members.next().isPresent()) {
              throw new MalformedException("it has more members than objects");
            }
          });
    }
  }

  private void readObjects(List<LenientElement> elements) throws MalformedException {
    if (elements.isEmpty() || elements.size() > MAX_OBJECTS) {
      throw new MalformedException("an archive must list 1 to " + MAX_OBJECTS + " objects");
    }
    // A folder's path ends in '/'. Each is held under its lower case, without that.
    Map<String, String> taken = new HashMap<>();
    for (LenientElement object : elements) {
      String path = safePath(object.attribute("Content-Location").orElse(""));
      for (int end = path.indexOf('/'); ; end = path.indexOf('/', end + 1)) {
        String name = end < 0 ? path : path.substring(0, end + 1);
        String before = taken.put(fold(end < 0 ? path : path.substring(0, end)), name);
        if (before != null && (end < 0 || !before.equals(name))) {
          throw new MalformedException(
              "the path " + UntrustedText.excerpt(path) + " collides with another");
        } else if (end < 0) {
          break;
        }
      }
      objects.put(path, object.attribute("Content-Type").orElse(""));
      if (start.isEmpty() && (elements.size() == 1 || object.flag("start").orElse(false))) {
        start = path;
      }
    }
    if (start.isEmpty()) {
      throw new MalformedException("none of its objects is the start");
    }
  }

  private static String safePath(String reference) throws MalformedException {
    StringJoiner path = new StringJoiner("/");
    boolean safe = reference.length() <= 512;
    for (String segment : reference.split("/", -1)) {
      String name = PercentEncoding.decode(segment);
      if (!name.equals(".")) {
        safe &= isSafe(name);
        path.add(name);
      }
    }
    if (!safe || path.length() == 0) {
      throw new MalformedException(
          "'" + UntrustedText.excerpt(reference) + "' is no safe relative path");
    }
    return path.toString();
  }

  private static boolean isSafe(String name) {
    return name.getBytes(UTF_8).length <= 255 && !UNSAFE.matcher(name).matches();
  }

  private static String fold(String path) {
    return java.text.Normalizer.normalize(path, java.text.Normalizer.Form.NFC)
        .toLowerCase(Locale.ROOT);
  }
}
