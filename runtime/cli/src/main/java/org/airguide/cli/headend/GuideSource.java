package org.airguide.cli.headend;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Collections;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.Subscription;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.io.IoConsumer;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.FileWatcher;
import org.airguide.cli.OptionConverters;
import org.airguide.cli.option.SourceArguments;
import org.airguide.headend.source.DemoGuide;
import org.airguide.headend.source.FragmentFolder;
import org.airguide.headend.source.SeededGuide;
import org.airguide.headend.source.XmltvGuide;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The GUIDE argument of a head-end's command. */
final class GuideSource {
  private static final String NONE = "sample:none";

  @Parameters(
      arity = "0..1",
      paramLabel = "GUIDE",
      description =
          "An XMLTV file (gzip or xz too, - for a pipe); a folder with one OMA fragment in each .xml or .sdp file; or sample:demo, sample:usual or sample:large, which are invented and start today.")
  private String name = NONE;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "For XMLTV times with no offset, such as Europe/Berlin. Default: UTC.")
  private String zone = "UTC";

  private String lastRead = "";

  boolean isGiven() {
    return !name.equals(NONE);
  }

  /** The file or folder, unless it is a sample or a pipe. */
  Optional<Path> path() throws CommandFailure {
    if (!isGiven() || name.matches("-|sample:(demo|usual|large)")) {
      return Optional.empty();
    }
    if (name.isEmpty() || !Files.exists(OptionConverters.path(name))) {
      throw CommandFailure.badCall(
          name
              + ": no such file; GUIDE must be an XMLTV file, a folder of fragments, sample:demo, sample:usual or sample:large");
    }
    return Optional.of(OptionConverters.path(name));
  }

  /** Reads it. A sample starts on the day of {@code today}. */
  Iterable<FragmentGroup> read(Instant today, Consumer<String> warnings)
      throws CommandFailure, IOException {
    ZoneId local;
    try {
      local = ZoneId.of(zone.trim());
    } catch (DateTimeException e) {
      throw CommandFailure.badCall(
          "--zone takes a name such as Europe/Berlin or an offset such as +02:00, not '"
              + zone
              + "'");
    }
    switch (name) {
      case NONE:
        return Collections.emptyList();
      case "sample:demo":
        return DemoGuide.on(today);
      case "sample:usual":
        return SeededGuide.usual(today);
      case "sample:large":
        return SeededGuide.large(today);
      default:
        Optional<Path> path = path();
        lastRead = fingerprint();
        if (path.filter(Files::isDirectory).isPresent()) {
          return FragmentFolder.read(path.get());
        }
        try (InputStream in =
            path.isPresent() ? new FileInputStream(path.get().toFile()) : System.in) {
          return XmltvGuide.read(
              in, local, repair -> warnings.accept(SourceArguments.nameOf(name) + ": " + repair));
        } catch (MalformedException e) {
          throw CommandFailure.badCall(SourceArguments.nameOf(name) + ": " + e.getMessage());
        }
    }
  }

  /**
   * Publishes the guide again each time that it has changed and come to rest, until the result is
   * closed.
   */
  Subscription watch(
      IoConsumer<Iterable<FragmentGroup>> publish, Consumer<String> warnings, Runnable published) {
    if (lastRead.isEmpty()) {
      return () -> {};
    }
    return FileWatcher.start(
        this::fingerprint,
        lastRead,
        () -> {
          try {
            publish.accept(read(Instant.now(), warnings));
            published.run();
          } catch (CommandFailure | IOException | RuntimeException | OutOfMemoryError e) {
            warnings.accept(e.getMessage() + "; the last good guide stays on air");
          }
        });
  }

  /** One folder for each guide, where the XDG Base Directory Specification keeps state. */
  Path defaultState() throws CommandFailure {
    String base = Objects.toString(System.getenv("XDG_STATE_HOME"), "");
    String home = Objects.toString(System.getenv("HOME"), System.getProperty("user.home"));
    String whole = path().map(path -> path.toAbsolutePath().normalize().toString()).orElse(name);
    String last = whole.replaceFirst("(?s).*[/\\\\]", "").replaceAll("[^A-Za-z0-9]+", "-");
    return (base.startsWith("/") ? Paths.get(base) : Paths.get(home, ".local", "state"))
        .resolve("airguide")
        .resolve(String.format(Locale.ROOT, "%016x-%.40s", KeyHash.of(whole), last));
  }

  /** The names, sizes and times of its files. It is empty for what can be read only once. */
  private String fingerprint() {
    try {
      Optional<Path> path =
          path().filter(known -> Files.isDirectory(known) || Files.isRegularFile(known));
      if (!path.isPresent()) {
        return "";
      }
      long sum = 0;
      Path root = path.get().toRealPath();
      try (Stream<Path> files = Files.walk(root)) {
        for (Path file :
            files
                .filter(Files::isRegularFile)
                .filter(
                    one ->
                        one.equals(root)
                            || FragmentFolder.isFragment(root.relativize(one).toString()))
                .collect(Collectors.toList())) {
          BasicFileAttributes about = Files.readAttributes(file, BasicFileAttributes.class);
          sum += KeyHash.of(file + " " + about.size() + " " + about.lastModifiedTime());
        }
      }
      return Long.toString(sum);
    } catch (CommandFailure | IOException | UncheckedIOException e) {
      return "unreadable";
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
