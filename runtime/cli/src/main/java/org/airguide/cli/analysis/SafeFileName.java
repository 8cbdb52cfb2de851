package org.airguide.cli.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;

/** Turns a Content-Location, which anyone may have sent, into names that are safe on any disk. */
final class SafeFileName {
  static final int MAX_DEPTH = 12;

  private static final int MAX_BYTES = 160;
  private static final Pattern SCHEME = Pattern.compile("^[A-Za-z][A-Za-z0-9+.-]*:(?=/)");
  private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");
  private static final Pattern UNSAFE =
      Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}/\\\\:*?\"<>|]|^[.~ -]|[. ]\\z");
  private static final Pattern DEVICE =
      Pattern.compile("(?i)(con|prn|aux|nul|com\\d|lpt\\d)(\\..*)?");

  private SafeFileName() {}

  /** The folders and then the file, as a mirror of the URL: host first. It may be empty. */
  static List<String> of(String location) {
    String path = SCHEME.matcher(location.trim()).replaceFirst("");
    List<String> names = new ArrayList<>();
    for (String segment : path.split("[/\\\\]", -1)) {
      String name = decode(segment);
      if (!name.isEmpty() && !name.equals(".") && !name.equals("..")) {
        names.add(clean(name));
      }
    }
    if (!names.isEmpty() && path.endsWith("/")) {
      names.add("index");
    }
    if (names.size() > MAX_DEPTH) {
      names.subList(MAX_DEPTH - 1, names.size() - 1).clear();
    }
    return names;
  }

  /** Puts a mark before the extension: {@code news~1f.txt}. */
  static String marked(String name, String mark) {
    int dot = extensionAt(name);
    return name.substring(0, dot) + "~" + mark + name.substring(dot);
  }

  private static int extensionAt(String name) {
    int dot = name.lastIndexOf('.');
    return dot > 0 && name.length() - dot <= 10 ? dot : name.length();
  }

  private static String clean(String name) {
    String extension = name.substring(extensionAt(name));
    String stem = name.substring(0, Math.min(extensionAt(name), MAX_BYTES));
    while ((stem + extension).getBytes(UTF_8).length > MAX_BYTES) {
      stem = stem.substring(0, stem.offsetByCodePoints(stem.length(), -1));
    }
    String safe = UNSAFE.matcher(stem + extension).replaceAll("_");
    return DEVICE.matcher(safe).matches() ? "_" + safe : safe;
  }

  /** Undoes the percent-escapes that spell UTF-8, and leaves the rest as they are. */
  private static String decode(String segment) {
    StringBuilder text = new StringBuilder();
    int done = 0;
    for (Matcher run = ESCAPES.matcher(segment); run.find(); done = run.end()) {
      text.append(segment, done, run.start());
      byte[] bytes = new byte[run.group().length() / 3];
      for (int i = 0, at = run.start() + 1; i < bytes.length; i++, at += 3) {
        bytes[i] = (byte) Integer.parseInt(segment.substring(at, at + 2), 16);
      }
      try {
        text.append(UntrustedText.utf8(bytes));
      } catch (MalformedException notUtf8) {
        text.append(run.group());
      }
    }
    return text.append(segment, done, segment.length()).toString();
  }
}
