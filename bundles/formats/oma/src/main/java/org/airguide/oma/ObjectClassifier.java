package org.airguide.oma;

import java.util.Locale;
import java.util.regex.Pattern;
import org.airguide.api.delivery.FileEntry;
import org.airguide.base.lct.FdtSchema;

/** Tells what an object may be from its description, and what it is from its first bytes. */
public final class ObjectClassifier {
  public static final int HEAD = 256;

  private static final Pattern UNTELLING =
      Pattern.compile("|image/.*|.*[/+]xml|.*/octet-stream|.*gzip|text/plain");

  private ObjectClassifier() {}

  /**
   * Whether its type or name says that it is part of a guide, in any of the three families of MIME
   * types.
   */
  static boolean claimsToBeGuide(FileEntry entry) {
    String name = entry.location().orElse("").toLowerCase(Locale.ROOT);
    return FdtSchema.typeOf(entry).matches(".*(sgd[du]|bcast-serviceguide).*")
        || name.substring(name.lastIndexOf('/') + 1).matches("(?s).*sgd[du].*");
  }

  static boolean mayBeGuide(FileEntry entry) {
    return claimsToBeGuide(entry) || UNTELLING.matcher(FdtSchema.typeOf(entry)).matches();
  }
}
