package org.airguide.atsc3;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.airguide.api.bearer.Flow;
import org.airguide.api.inspect.SignallingDescriber;
import org.airguide.api.inspect.TreeSink;
import org.airguide.atsc3.signalling.LlsDatagram;
import org.airguide.atsc3.signalling.SlsPackage;
import org.airguide.base.mime.Multipart;
import org.airguide.base.port.DocumentTrees;
import org.airguide.base.xml.XmlReader;
import org.osgi.service.component.annotations.Component;

/** Shows low level signalling and service layer signalling. */
@Component
public final class Atsc3Describer implements SignallingDescriber {
  private static final Pattern TABLE =
      Pattern.compile(
          "(?i)SLT|SystemTime|AEAT|CertificationData|RatingRegionTables|OnscreenMessageNotification");
  private static final Pattern FRAGMENT = Pattern.compile("(?i)S-TSID|BundleDescriptionROUTE");

  @Override
  public List<Flow> flows() {
    return Collections.singletonList(LlsDatagram.FLOW);
  }

  @Override
  public Optional<String> kindOf(byte[] document) {
    String root = XmlReader.rootOf(document);
    if (LlsDatagram.looksLikeLls(document) || TABLE.matcher(root).matches()) {
      return Optional.of("LLS");
    }
    boolean isPackage =
        Multipart.startsLikeMultipart(document) && SlsPackage.mayHoldStsid(document);
    return isPackage || FRAGMENT.matcher(root).matches() ? Optional.of("SLS") : Optional.empty();
  }

  @Override
  public void describe(byte[] document, TreeSink out) throws IOException {
    if (XmlReader.startsLikeXml(document)) {
      DocumentTrees.content(out, document);
    } else if (LlsDatagram.looksLikeLls(document)) {
      describe(new LlsDatagram(document), out);
    } else {
      DocumentTrees.parts(out, Multipart.read(() -> new ByteArrayInputStream(document)));
    }
  }

  private static void describe(LlsDatagram packet, TreeSink out) throws IOException {
    if (packet.signed.isPresent()) {
      DocumentTrees.leaf(
          out, "Signature", "bytes", packet.signed.get().signature.length, "verified", false);
    }
    for (LlsDatagram.Table table : packet.tables) {
      DocumentTrees.open(
          out, "Table", "id", table.id, "group", packet.group, "version", table.version);
      if (table.isXml()) {
        DocumentTrees.xml(out, table.xml());
      }
      out.close();
    }
  }
}
