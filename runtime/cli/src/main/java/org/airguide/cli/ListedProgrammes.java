package org.airguide.cli;

import jakarta.json.Json;
import jakarta.json.JsonException;
import jakarta.json.stream.JsonParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;
import org.airguide.base.bytes.KeyHash;
import org.airguide.cli.guide.GuideTsv;

/** The programmes still to come in a TSV or JSON guide, each by its service and its start. */
public final class ListedProgrammes {
  /** How deep a service's members, and a programme's, are in the JSON guide. */
  private static final int SERVICE_DEPTH = 2;

  private static final int PROGRAMME_DEPTH = 3;

  private final LongStream.Builder hashes = LongStream.builder();
  private final Instant now;

  private ListedProgrammes(Instant now) {
    this.now = now;
  }

  /** How many of them the old file has that the new one lacks. A file of another kind has none. */
  public static long lost(Path old, Path next, boolean json, Instant now) throws IOException {
    long[] kept = new ListedProgrammes(now).read(next, json).sorted().toArray();
    return new ListedProgrammes(now)
        .read(old, json)
        .filter(hash -> Arrays.binarySearch(kept, hash) < 0)
        .count();
  }

  private LongStream read(Path file, boolean json) throws IOException {
    try (BufferedReader in = Files.newBufferedReader(file)) {
      if (json) {
        readJson(Json.createParser(in));
      } else if (GuideTsv.HEADER.equals(in.readLine())) {
        for (String line = in.readLine(); line != null; line = in.readLine()) {
          String[] cells = Arrays.copyOf(line.split("\t", -1), 5);
          add(cells[0], String.valueOf(cells[3]), String.valueOf(cells[4]));
        }
      }
      return hashes.build();
    } catch (CharacterCodingException | JsonException | DateTimeException anotherKind) {
      return LongStream.empty();
    }
  }

  private void readJson(JsonParser json) {
    Map<Integer, String> keys = new HashMap<>();
    String service = "";
    String start = "";
    int depth = 0;
    // The fragments come last, and are most of the file.
    while (json.hasNext() && !"fragments".equals(keys.get(1))) {
      JsonParser.Event event = json.next();
      depth += event == JsonParser.Event.START_OBJECT ? 1 : 0;
      depth -= event == JsonParser.Event.END_OBJECT ? 1 : 0;
      if (event == JsonParser.Event.KEY_NAME) {
        keys.put(depth, json.getString());
      } else if (event == JsonParser.Event.VALUE_STRING && "services".equals(keys.get(1))) {
        String key = keys.getOrDefault(depth, "");
        boolean inProgramme =
            depth == PROGRAMME_DEPTH && "programmes".equals(keys.get(SERVICE_DEPTH));
        if (depth == SERVICE_DEPTH && key.equals("id")) {
          service = json.getString();
        } else if (inProgramme && key.equals("start")) {
          start = json.getString();
        } else if (inProgramme && key.equals("stop")) {
          add(service, start, json.getString());
        }
      }
    }
  }

  private void add(String service, String start, String stop) {
    if (Instant.parse(stop).isAfter(now)) {
      hashes.add(KeyHash.of(service + "\t" + start));
    }
  }
}
