package org.airguide.atsc3;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.airguide.api.bearer.Describer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Outline;
import org.airguide.wire.mime.Multipart;
import org.airguide.wire.port.Outlines;
import org.airguide.wire.xml.XmlReader;
import org.osgi.service.component.annotations.Component;

/** Shows low level signalling and service layer signalling. */
@Component
public final class Atsc3Describer implements Describer {
  private static final Pattern TABLE =
      Pattern.compile(
          "(?i)SLT|SystemTime|AEAT|CertificationData|RatingRegionTables|OnscreenMessageNotification");
  private static final Pattern FRAGMENT = Pattern.compile("(?i)S-TSID|BundleDescriptionROUTE");

  @Override
  public List<Flow> flows() {
    return Collections.singletonList(Lls.FLOW);
  }

  @Override
  public Optional<String> kindOf(byte[] document) {
    String root = XmlReader.rootOf(document);
    if (Lls.looksLikeLls(document) || TABLE.matcher(root).matches()) {
      return Optional.of("LLS");
    }
    boolean isPackage =
        Multipart.startsLikeMultipart(document) && SlsPackage.mayHoldStsid(document);
    return isPackage || FRAGMENT.matcher(root).matches() ? Optional.of("SLS") : Optional.empty();
  }

  @Override
  public void describe(byte[] document, Outline out) throws IOException {
    if (XmlReader.startsLikeXml(document)) {
      Outlines.content(out, document);
    } else if (Lls.looksLikeLls(document)) {
      describe(new Lls(document), out);
    } else {
      Outlines.parts(out, Multipart.read(() -> new ByteArrayInputStream(document)));
    }
  }

  private static void describe(Lls packet, Outline out) throws IOException {
    if (packet.signed.isPresent()) {
      Outlines.leaf(
          out, "Signature", "bytes", packet.signed.get().signature.length, "verified", false);
    }
    for (Lls.Table table : packet.tables) {
      Outlines.open(out, "Table", "id", table.id, "group", packet.group, "version", table.version);
      if (table.isXml()) {
        Outlines.xml(out, table.xml());
      }
      out.close();
    }
  }
}
