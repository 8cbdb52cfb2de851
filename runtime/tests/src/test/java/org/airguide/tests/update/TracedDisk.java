package org.airguide.tests.update;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A folder's history, as strace saw it, and what a power cut could leave of it. It assumes only
 * what POSIX promises: a rename is atomic, and nothing lasts until its file or folder has been
 * synced.
 */
final class TracedDisk {
  static final List<String> TRACER =
      List.of(
          "strace",
          "--seccomp-bpf",
          "-f",
          "-qq",
          "-z",
          "-y",
          "-xx",
          "-s",
          "1000000",
          "-e",
          "trace=/^(open|openat|write|fsync|fdatasync|(rename|link|unlink|mkdir)(at2?)?|rmdir)$",
          "-o");

  private static final Pattern CALL =
      Pattern.compile("\\d+ +(\\w+?)(?:at2?)?\\((.*)\\) += (\\d+).*");
  private static final Pattern BYTES =
      Pattern.compile("(?<!AT_FDCWD)[\"<]((?:\\\\x\\p{XDigit}{2})++)[\">]");

  /** A file or folder, whatever its names. A link to a file outside has that as its source. */
  private record Node(int id, boolean isFolder, Path source) {}

  /**
   * A change, which lasts for sure once its owner has been synced. One with no effect is a sync.
   */
  private record Step(Node owner, Consumer<Image> effect) {}

  private static final class Image {
    final Map<Node, Map<String, Node>> folders = new HashMap<>();
    final Map<Node, ByteArrayOutputStream> files = new HashMap<>();

    Map<String, Node> entries(Node folder) {
      return folders.computeIfAbsent(folder, any -> new TreeMap<>());
    }

    ByteArrayOutputStream bytes(Node file) {
      return files.computeIfAbsent(file, any -> new ByteArrayOutputStream());
    }
  }

  private final Path top;
  private final Node root = new Node(-1, true, null);
  private final List<Step> steps = new ArrayList<>();
  private final Image present = new Image();

  /** Reads the trace of a process that found the folder empty. */
  TracedDisk(Path trace, Path top) throws IOException {
    this.top = top;
    for (String line : Files.readAllLines(trace)) {
      Matcher call = CALL.matcher(line);
      if (call.matches()) {
        replay(
            call.group(1),
            call.group(2),
            BYTES
                .matcher(call.group(2))
                .results()
                .map(hex -> HexFormat.of().withPrefix("\\x").parseHex(hex.group(1)))
                .toList());
      }
    }
  }

  int steps() {
    return steps.size();
  }

  /**
   * Writes what is left if power goes after so many steps.
   *
   * @param survives is asked about each change that had not been synced: true for a folder's
   */
  void cut(int count, Predicate<Boolean> survives, Path into) throws IOException {
    Image image = new Image();
    for (int i = 0; i < count; i++) {
      Step step = steps.get(i);
      boolean synced = steps.subList(i, count).contains(new Step(step.owner, null));
      if (step.effect != null && (synced || survives.test(step.owner.isFolder))) {
        step.effect.accept(image);
      }
    }
    write(image, root, into);
  }

  private void replay(String call, String arguments, List<byte[]> texts) {
    List<Path> paths =
        texts.stream()
            .limit(call.equals("write") ? 1 : 2)
            .map(text -> Path.of(new String(text, UTF_8)).normalize())
            .toList();
    if (paths.isEmpty() || !paths.get(paths.size() - 1).startsWith(top)) {
      return;
    }
    Path path = paths.get(paths.size() - 1);
    Node node = find(path);
    switch (call) {
      case "mkdir" -> name(path, new Node(steps.size(), true, null), null);
      case "link" ->
          name(
              path,
              paths.get(0).startsWith(top)
                  ? find(paths.get(0))
                  : new Node(steps.size(), false, paths.get(0)),
              null);
      case "rename" -> name(path, find(paths.get(0)), paths.get(0));
      case "unlink", "rmdir" -> add(find(path.getParent()), removal(path));
      case "write" -> add(node, image -> image.bytes(node).writeBytes(texts.get(1)));
      case "fsync", "fdatasync" -> steps.add(new Step(node, null));
      default -> {
        if (node == null) {
          name(path, new Node(steps.size(), false, null), null);
        } else if (arguments.contains("O_TRUNC")) {
          add(node, image -> image.bytes(node).reset());
        }
      }
    }
  }

  private void name(Path path, Node node, Path oldName) {
    Node folder = find(path.getParent());
    Consumer<Image> naming =
        image -> image.entries(folder).put(path.getFileName().toString(), node);
    add(folder, oldName == null ? naming : removal(oldName).andThen(naming));
  }

  private Consumer<Image> removal(Path path) {
    Node folder = find(path.getParent());
    return image -> image.entries(folder).remove(path.getFileName().toString());
  }

  private void add(Node owner, Consumer<Image> effect) {
    steps.add(new Step(Objects.requireNonNull(owner), effect));
    effect.accept(present);
  }

  private Node find(Path path) {
    return path.equals(top)
        ? root
        : present.entries(find(path.getParent())).get(path.getFileName().toString());
  }

  private static void write(Image image, Node node, Path path) throws IOException {
    if (node.isFolder) {
      Files.createDirectories(path);
      for (Map.Entry<String, Node> entry : image.entries(node).entrySet()) {
        write(image, entry.getValue(), path.resolve(entry.getKey()));
      }
    } else if (node.source != null) {
      Files.createLink(path, node.source);
    } else {
      Files.write(path, image.bytes(node).toByteArray());
    }
  }
}
