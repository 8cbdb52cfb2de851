package org.airguide.flute.fdt;

import java.util.Collections;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.lct.FdtSchema;
import org.airguide.base.text.UntrustedText;
import org.airguide.flute.packet.ObjectKey;

/** Names the objects that an Extended FDT Instance does not list (RFC 9223 4.1.1). */
public final class FileTemplate {
  private static final Pattern IDENTIFIER = Pattern.compile("\\$(TOI(?:%0?(\\d{1,2})d)?)?\\$");
  private static final int MAX_LENGTH = 256;

  private final String template;
  private final FileDescription shared;

  /** Takes the template, and the attributes that every file inherits. */
  public FileTemplate(String template, FileDescription shared) throws MalformedException {
    this.template = template;
    this.shared = shared;
    if (template.length() > MAX_LENGTH) {
      throw new MalformedException("its fileTemplate is past the limit of " + MAX_LENGTH);
    }
    if (location("1").equals(location("2"))) {
      throw new MalformedException(
          "its fileTemplate " + UntrustedText.excerpt(template) + " has no $TOI$");
    }
  }

  public FileDescription describe(ObjectKey toi) {
    try {
      String location = location(toi.toBigInteger().toString());
      return shared.plus(
          FileDescription.of(Collections.singletonMap(FdtSchema.LOCATION, location)));
    } catch (MalformedException e) {
      throw new AssertionError("a template is too short to pass the limit", e);
    }
  }

  private String location(String toi) {
    StringBuilder out = new StringBuilder();
    int done = 0;
    for (Matcher found = IDENTIFIER.matcher(template); found.find(); done = found.end()) {
      out.append(template, done, found.start());
      int width = found.group(2) == null ? 1 : Integer.parseInt(found.group(2));
      for (int pad = toi.length(); pad < width; pad++) {
        out.append('0');
      }
      out.append(found.group(1) == null ? "$" : toi);
    }
    return out.append(template, done, template.length()).toString();
  }
}
