package org.airguide.cli;

import jakarta.json.JsonException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Session;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.api.finding.Severity;
import org.airguide.wire.Compression;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Streams;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlReader;
import org.jspecify.annotations.Nullable;

/** Prints each file table and guide descriptor as it arrives. */
final class Inspector implements ObjectListener {
  private static final FindingCode UNREADABLE =
      new FindingCode("cli.unreadable-descriptor", Severity.WARNING, "");
  private static final String DESCRIPTOR = "ServiceGuideDeliveryDescriptor";
  private static final long MAX_OBJECT = 64L << 20;

  /** These can be too large to hold, and have no text. */
  private static final List<String> STREAMED =
      Arrays.asList("FDT-Instance", DESCRIPTOR, "DescriptorEntry", "ServiceGuideDeliveryUnit");

  private final Supplier<TreePrinter> outlines;
  private final Writer out;
  private final Findings findings;
  private final XmlReader xml = new XmlReader();
  private volatile boolean shown;
  private volatile @Nullable IOException failure;

  Inspector(Supplier<TreePrinter> outlines, Writer out, Findings findings) {
    this.outlines = outlines;
    this.out = out;
    this.findings = findings;
  }

  @Override
  public boolean wants(ObjectAddress object) {
    return !object.entry().contentType().orElse("").matches("(?i)(image|video|audio)/.*|.*sgdu.*");
  }

  @Override
  public void fileTable(ReceivedObject table, int instanceId) {
    show(table, "FDT", "instance", Integer.toString(instanceId));
  }

  @Override
  public void received(ReceivedObject object) {
    FileEntry entry = object.address().entry();
    show(object, "SGDD", "location", entry.location().orElse("TOI " + entry.toi()));
  }

  boolean hasFailed() {
    return failure != null;
  }

  /** Tells whether anything was shown. */
  boolean finish() throws IOException {
    IOException cause = failure;
    if (cause != null) {
      throw cause;
    }
    return shown;
  }

  private void show(ReceivedObject object, String kind, String label, String value) {
    try {
      if (failure == null && isSound(object, kind.equals("FDT"))) {
        Map<String, String> about = new LinkedHashMap<>();
        about.put(
            "from",
            object.address().session().map(Session::toString).orElse(object.address().place()));
        about.put(label, value);
        TreePrinter outline = outlines.get();
        outline.open(kind, about, "");
        try (InputStream in = open(object)) {
          xml.open(in);
          print(outline);
        }
        outline.close();
        out.flush();
        shown = true;
      }
    } catch (IOException e) {
      failure = e;
    } catch (JsonException e) {
      failure = TreePrinter.cause(e);
    }
  }

  /** Reads it once without printing, so that no tree is left half printed. */
  private boolean isSound(ReceivedObject object, boolean isTable) throws IOException {
    boolean recognised = isTable;
    try (InputStream in = open(object)) {
      xml.open(in);
      recognised |= xml.name().equals(DESCRIPTOR);
      if (recognised) {
        print(TreePrinter.NOWHERE);
        xml.end();
      }
      return recognised;
    } catch (MalformedException e) {
      if (recognised) {
        findings.report(UNREADABLE, object.address().toString(), String.valueOf(e.getMessage()));
      }
      return false;
    }
  }

  private static InputStream open(ReceivedObject object) throws IOException {
    return Streams.limited(Compression.gunzipIfNeeded(object.open()), MAX_OBJECT, "a guide object");
  }

  private void print(TreePrinter outline) throws IOException {
    if (!STREAMED.contains(xml.name())) {
      print(xml.element(), outline);
      return;
    }
    outline.open(xml.name(), xml.tag().localAttributes(), "");
    for (int depth = xml.depth(); xml.nextChild(depth); ) {
      print(outline);
    }
    outline.close();
  }

  private static void print(XmlElement element, TreePrinter outline) throws IOException {
    outline.open(element.name(), element.localAttributes(), element.text().trim());
    for (XmlElement child : element.children()) {
      print(child, outline);
    }
    outline.close();
  }
}
