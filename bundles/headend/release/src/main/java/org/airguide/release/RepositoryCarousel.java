package org.airguide.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.airguide.api.headend.CarouselObject;
import org.airguide.api.headend.CarouselSink;
import org.airguide.api.headend.HttpEndpoint;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.headend.HttpReply;
import org.airguide.api.model.Span;
import org.airguide.update.tuf.RoleMetadata;
import org.airguide.update.tuf.Sha256;

/** Puts a repository on a head-end's carousel, and answers for it over HTTP. */
public final class RepositoryCarousel implements HttpEndpoint {
  /** Above the TSIs of guides, and within the 16 bits of MBMS. */
  private static final int METADATA_TSI = 65_000;

  private static final int FILES_TSI = 65_001;
  private static final Pattern PATH = Pattern.compile("/(metadata|targets)(/\\w[\\w.+-]*)+");
  private static final Pattern RANGE = Pattern.compile("bytes=(\\d{1,9})-");

  private final Path folder;

  /** Fails unless the folder is a repository. */
  public RepositoryCarousel(Path folder) throws IOException {
    this.folder = new ReleaseRepository(folder).folder;
  }

  /** A text that changes when the repository does. */
  public String edition() {
    try {
      return Sha256.of(folder.resolve(RoleMetadata.path(RoleMetadata.TIMESTAMP, 0)));
    } catch (IOException e) {
      return "unreadable";
    }
  }

  /** Adds the repository as it stands. The metadata is repeated most often. */
  public void addTo(CarouselSink sink, Flow flow) throws IOException {
    Set<Long> tois = new HashSet<>();
    for (String path : new ReleaseRepository(folder).paths()) {
      byte[] bytes = Files.readAllBytes(folder.resolve(path));
      // By its content, so that a restart of the head-end costs no unit what it has half received.
      long toi =
          Long.parseLong(Sha256.of((path + Sha256.of(bytes)).getBytes(UTF_8)).substring(0, 7), 16)
              + 1;
      while (!tois.add(toi)) {
        toi++;
      }
      sink.add(
          path.startsWith("targets/files/")
              ? new CarouselObject(Session.of(flow, FILES_TSI), toi, path, typeOf(path), bytes)
                  .uncompressed()
              : new CarouselObject(Session.of(flow, METADATA_TSI), toi, path, typeOf(path), bytes)
                  .about(Span.ALWAYS));
    }
  }

  @Override
  public HttpReply answer(HttpQuery query) throws IOException {
    if (!query.method().equals("GET")) {
      return HttpReply.text(405, "a repository is only read").with("Allow", "GET, HEAD");
    } else if (!PATH.matcher(query.path()).matches()
        || !Files.isRegularFile(folder.resolve(query.path().substring(1)))) {
      return HttpReply.text(404, "the repository has no such file");
    }
    byte[] bytes = Files.readAllBytes(folder.resolve(query.path().substring(1)));
    Matcher range = RANGE.matcher(query.header("Range").orElse(""));
    if (!range.matches()) {
      return new HttpReply(200, typeOf(query.path()), bytes).with("Accept-Ranges", "bytes");
    }
    int from = Integer.parseInt(range.group(1));
    return from >= bytes.length
        ? HttpReply.text(416, "the file is shorter than that")
            .with("Content-Range", "bytes */" + bytes.length)
        : new HttpReply(206, typeOf(query.path()), Arrays.copyOfRange(bytes, from, bytes.length))
            .with("Content-Range", "bytes " + from + "-" + (bytes.length - 1) + "/" + bytes.length)
            .with("Content-Encoding", "identity");
  }

  private static String typeOf(String path) {
    return path.endsWith(".json") ? "application/json" : "application/java-archive";
  }
}
