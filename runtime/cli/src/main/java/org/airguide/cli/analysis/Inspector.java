package org.airguide.cli.analysis;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import jakarta.json.JsonException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.Session;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.api.finding.Severity;
import org.airguide.api.inspect.SignallingDescriber;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.port.DocumentTrees;
import org.airguide.base.xml.XmlReader;
import org.jspecify.annotations.Nullable;

/** Prints each file table, guide descriptor and signalling document as it arrives. */
final class Inspector implements ObjectListener {
  private static final FindingCode UNREADABLE =
      new FindingCode("cli.unreadable-descriptor", Severity.WARNING, "");
  private static final String DESCRIPTOR = "ServiceGuideDeliveryDescriptor";
  private static final long MAX_OBJECT = 64L << 20;

  /** These can be too large to hold, and have no text. */
  private static final List<String> STREAMED =
      Arrays.asList(
          "FDT-Instance",
          "EFDT",
          "FDTParameters",
          DESCRIPTOR,
          "DescriptorEntry",
          "ServiceGuideDeliveryUnit");

  /** The XML documents that are no one system's, by their roots. */
  private static final Map<String, String> KINDS = kinds();

  private static final int MAX_REMEMBERED = 4096;

  private final List<SignallingDescriber> describers;
  private final Set<Long> datagramsSeen = ConcurrentHashMap.newKeySet();
  private final Supplier<TreePrinter> outlines;
  private final Writer out;
  private final Findings findings;
  private final XmlReader xml = new XmlReader();
  private volatile boolean shown;
  private volatile @Nullable IOException failure;

  Inspector(
      List<SignallingDescriber> describers,
      Supplier<TreePrinter> outlines,
      Writer out,
      Findings findings) {
    this.describers = describers;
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
    show(
        Optional.of("FDT"),
        about(table, "instance", Integer.toString(instanceId)),
        outline -> printXml(table, outline));
  }

  @Override
  public void received(ReceivedObject object) throws IOException {
    FileEntry entry = object.address().entry();
    Map<String, String> about =
        about(object, "location", entry.location().orElse("TOI " + entry.toi()));
    byte[] head;
    try (InputStream in = open(object)) {
      head = BoundedStreams.readUpTo(in, SignallingDescriber.MAX_BYTES + 1);
    } catch (MalformedException damagedGzip) {
      head = headOf(object);
    }
    if (head.length > SignallingDescriber.MAX_BYTES || !describe(head, about)) {
      show(
          Optional.ofNullable(KINDS.get(XmlReader.rootOf(head))),
          about,
          outline -> printXml(object, outline));
    }
  }

  /** Listens on the systems' well-known flows, and shows each distinct datagram once. */
  List<Subscription> listen(Receiver receiver) {
    DatagramSink sink =
        (flow, payload) -> {
          byte[] bytes = new byte[payload.remaining()];
          payload.get(bytes);
          if (datagramsSeen.size() < MAX_REMEMBERED
              && datagramsSeen.add(KeyHash.of(new String(bytes, ISO_8859_1)))) {
            receiver.execute(
                () -> describe(bytes, Collections.singletonMap("from", flow.toString())));
          }
        };
    return describers.stream()
        .flatMap(describer -> describer.flows().stream())
        .map(flow -> receiver.listen(flow, false, sink))
        .collect(Collectors.toList());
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

  private boolean describe(byte[] document, Map<String, String> about) {
    for (SignallingDescriber describer : describers) {
      Optional<String> kind = describer.kindOf(document);
      if (kind.isPresent()) {
        show(kind, about, outline -> describer.describe(document, outline));
        return true;
      }
    }
    return false;
  }

  private static Map<String, String> about(ReceivedObject object, String label, String value) {
    Map<String, String> about = new LinkedHashMap<>();
    about.put(
        "from", object.address().session().map(Session::toString).orElse(object.address().place()));
    about.put(label, value);
    return about;
  }

  /** Reads it once without printing, so that no tree is left half printed. */
  private void show(Optional<String> kind, Map<String, String> about, Document document) {
    if (failure != null || !kind.isPresent()) {
      return;
    }
    try {
      document.print(TreePrinter.NOWHERE);
      TreePrinter outline = outlines.get();
      outline.open(kind.get(), about, "");
      document.print(outline);
      outline.close();
      out.flush();
      shown = true;
    } catch (MalformedException e) {
      findings.report(UNREADABLE, String.join(" ", about.values()), String.valueOf(e.getMessage()));
    } catch (IOException e) {
      failure = e;
    } catch (JsonException e) {
      failure = TreePrinter.cause(e);
    }
  }

  private void printXml(ReceivedObject object, TreePrinter outline) throws IOException {
    try (InputStream in = open(object)) {
      xml.open(in);
      print(outline);
      xml.end();
    }
  }

  /** Enough of a damaged object to tell what it was. */
  private static byte[] headOf(ReceivedObject object) throws IOException {
    try (InputStream in = open(object)) {
      return BoundedStreams.readUpTo(in, 512);
    } catch (MalformedException fromItsStart) {
      return new byte[0];
    }
  }

  private static Map<String, String> kinds() {
    Map<String, String> kinds = new HashMap<>();
    kinds.put(DESCRIPTOR, "SGDD");
    kinds.put("FDT-Instance", "FDT");
    kinds.put("EFDT", "FDT");
    kinds.put("metadataEnvelope", "Envelope");
    return kinds;
  }

  private interface Document {
    void print(TreePrinter outline) throws IOException;
  }

  private static InputStream open(ReceivedObject object) throws IOException {
    return BoundedStreams.limited(
        Compression.gunzipIfNeeded(object.open()), MAX_OBJECT, "a guide object");
  }

  private void print(TreePrinter outline) throws IOException {
    if (!STREAMED.contains(xml.name())) {
      DocumentTrees.xml(outline, xml.element());
      return;
    }
    outline.open(xml.name(), xml.tag().localAttributes(), "");
    for (int depth = xml.depth(); xml.nextChild(depth); ) {
      print(outline);
    }
    outline.close();
  }
}
