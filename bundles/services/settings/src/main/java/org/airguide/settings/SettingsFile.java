package org.airguide.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.json.Json;
import jakarta.json.JsonException;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonReader;
import jakarta.json.stream.JsonLocation;
import jakarta.json.stream.JsonParser;
import jakarta.json.stream.JsonParsingException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;
import org.apache.felix.cm.json.io.ConfigurationReader;
import org.apache.felix.cm.json.io.Configurations;
import org.jspecify.annotations.Nullable;

/**
 * Reads a device's JSON file with the Configurator's own reader. The Configurator would only log a
 * mistake and go on; here it stops the start.
 */
public final class SettingsFile {
  private static final int MAX_BYTES = 1 << 20;
  private static final int MAX_DEPTH = 64;
  private static final Pattern STRING_OR_COMMENT =
      Pattern.compile("(?s)\"(?:[^\"\\\\]++|\\\\.)*+\"?|//[^\\n]*+|/\\*.*?(?:\\*/|\\z)");

  private SettingsFile() {}

  /**
   * Checks a file, and gives it as the Configurator of any framework takes it: in UTF-8, and with
   * the name and version without which it would be ignored. No file gives no settings.
   */
  public static byte[] forConfigurator(@Nullable Path file) throws IOException {
    JsonObjectBuilder json =
        Json.createObjectBuilder()
            .add(":configurator:symbolic-name", "org.airguide.release")
            .add(":configurator:version", "1");
    if (file != null) {
      read(file);
      try (JsonReader in = Json.createReader(new StringReader(decode(Files.readAllBytes(file))))) {
        in.readObject().forEach(json::add);
      }
    }
    return (json.build() + "\n").getBytes(UTF_8);
  }

  /** The properties of each PID. */
  public static Map<String, Map<String, Object>> read(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new MalformedException(file + " is a folder, not a configuration file");
    }
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = BoundedStreams.readAll(in, MAX_BYTES, "a configuration");
    } catch (MalformedException e) {
      throw new MalformedException(file + ": " + e.getMessage());
    } catch (AccessDeniedException e) {
      throw new MalformedException(file + " cannot be read: permission is denied", e);
    }
    try {
      String text = decode(bytes);
      checkStructure(text);
      ConfigurationReader reader =
          Configurations.buildReader()
              .verifyAsBundleResource(true)
              // A policy and a ranking choose among bundles' resources, and mean nothing here.
              .withConfiguratorPropertyHandler((pid, name, value) -> {})
              .build(new StringReader(text));
      Map<String, Map<String, Object>> settings =
          new LinkedHashMap<>(reader.readConfigurationResource().getConfigurations());
      // The reader's maps extend Hashtable but keep their entries elsewhere, so their forEach is
      // empty.
      settings.replaceAll((pid, values) -> new LinkedHashMap<>(values));
      if (!reader.getIgnoredErrors().isEmpty()) {
        // What follows the name is the value, which may be a password.
        throw new MalformedException(
            reader.getIgnoredErrors().get(0).replaceFirst("(?s)(configuration : .*?) : .*", "$1"));
      }
      return settings;
    } catch (IOException | JsonException | IllegalArgumentException e) {
      Throwable cause = e.getCause() instanceof JsonException ? e.getCause() : e;
      throw new MalformedException(file + " is not a JSON configuration: " + cause.getMessage());
    }
  }

  /**
   * The reader would keep only the last of two equal names, ignore all after the first value, and
   * drop a whole PID for one null.
   */
  private static void checkStructure(String text) throws IOException {
    Deque<Set<String>> open = new ArrayDeque<>();
    try (JsonParser parser = Json.createParser(new StringReader(text))) {
      String name = ":";
      while (parser.hasNext()) {
        JsonParser.Event event = parser.next();
        boolean isText =
            event == JsonParser.Event.KEY_NAME || event == JsonParser.Event.VALUE_STRING;
        if (isText && parser.getString().indexOf('\uFFFD') >= 0) {
          throw mistake(parser, "is not UTF-8; save the file as that");
        } else if (open.size() == 1 && event == JsonParser.Event.KEY_NAME) {
          name = parser.getString();
        } else if (open.size() == 1
            && !name.startsWith(":")
            && event != JsonParser.Event.START_OBJECT
            && event != JsonParser.Event.END_OBJECT) {
          throw mistake(parser, "needs the settings of '" + name + "' in braces");
        }

        if (event == JsonParser.Event.START_OBJECT || event == JsonParser.Event.START_ARRAY) {
          open.push(new TreeSet<>(String.CASE_INSENSITIVE_ORDER));
        } else if (event == JsonParser.Event.END_OBJECT || event == JsonParser.Event.END_ARRAY) {
          open.pop();
        } else if (event == JsonParser.Event.VALUE_NULL) {
          throw mistake(parser, "has null; leave a setting out to get its default");
        } else if (event == JsonParser.Event.KEY_NAME && parser.getString().trim().isEmpty()) {
          throw mistake(parser, "has an empty name");
        } else if (event == JsonParser.Event.KEY_NAME && !open.element().add(parser.getString())) {
          throw mistake(parser, "repeats '" + parser.getString() + "'");
        }
        if (open.size() > MAX_DEPTH) {
          throw new MalformedException("it is nested deeper than " + MAX_DEPTH);
        }
      }
    } catch (JsonParsingException e) {
      throw new MalformedException(
          place(e.getLocation())
              + ": "
              + String.valueOf(e.getMessage()).replaceFirst(" at \\(line no=.*?\\)", ""));
    }
  }

  private static MalformedException mistake(JsonParser parser, String what) {
    return new MalformedException(place(parser.getLocation()) + " " + what);
  }

  private static String place(JsonLocation location) {
    return "line " + location.getLineNumber() + ", column " + location.getColumnNumber();
  }

  private static String decode(byte[] bytes) throws MalformedException {
    String text = withoutComments(UntrustedText.ofFile(bytes).replaceAll("\r\n?", "\n"));
    if (text.trim().isEmpty()) {
      throw new MalformedException("it is empty");
    }
    return text;
  }

  /** The library drops comments, and so would miscount the columns after one. */
  private static String withoutComments(String text) {
    char[] blanked = text.toCharArray();
    for (Matcher next = STRING_OR_COMMENT.matcher(text); next.find(); ) {
      for (int i = next.start(); text.charAt(next.start()) == '/' && i < next.end(); i++) {
        blanked[i] = blanked[i] == '\n' ? '\n' : ' ';
      }
    }
    return new String(blanked);
  }
}
