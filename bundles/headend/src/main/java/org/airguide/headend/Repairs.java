package org.airguide.headend;

import java.io.IOException;
import java.net.URI;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.headend.Endpoint;
import org.airguide.api.headend.Parcel;
import org.airguide.api.headend.Query;
import org.airguide.api.headend.Reply;
import org.airguide.fec.Coding;
import org.airguide.fec.FecException;
import org.airguide.fec.Layout;
import org.airguide.wire.ByteWriter;
import org.airguide.wire.Form;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Text;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlWriter;

/** Answers requests for file repair (3GPP TS 26.346 9.3.6) with the objects that are on air. */
final class Repairs implements Endpoint {
  static final String PATH = "/repair";

  private static final String NAMESPACE = "urn:3gpp:metadata:2005:MBMS:associatedProcedure";
  private static final int MAX_BYTES = 16 << 20;
  private static final Pattern BLOCKS =
      Pattern.compile("(\\d{1,9})(?:-(\\d{1,9})|;ESI=([\\d,+ -]+))?");

  /** A plus sign that was not escaped reads as a space. */
  private static final Pattern SYMBOLS =
      Pattern.compile("(\\d{1,9})(?:-(\\d{1,9})|[+ ](\\d{1,9}))?");

  private final Lineup lineup;
  private final Choices choices;

  Repairs(Lineup lineup, Choices choices) {
    this.lineup = lineup;
    this.choices = choices;
  }

  /** The description that leads receivers here, and spreads their requests over half a minute. */
  static byte[] procedure(URI url) {
    return XmlWriter.document(
        XmlElement.of(NAMESPACE, "associatedProcedureDescription")
            .plus(
                XmlElement.of(NAMESPACE, "postFileRepair")
                    .withAttribute("offsetTime", 0)
                    .withAttribute("randomTimePeriod", 30)
                    .plus(XmlElement.of(NAMESPACE, "serviceURI").withText(url + PATH))));
  }

  @Override
  public Reply answer(Query query) throws IOException {
    if (!query.method().equals("GET")) {
      return Reply.text(405, "file repair takes GET").with("Allow", "GET, HEAD");
    }
    try {
      Map<String, List<String>> keys = Form.parse(query.query()).byKey();
      List<String> locations = keys.getOrDefault("fileURI", Collections.emptyList());
      if (locations.size() != 1) {
        return Reply.text(400, "name one fileURI");
      }
      List<Lineup.Item> items = lineup.at(locations.get(0));
      Optional<String> md5 =
          Optional.ofNullable(keys.get("Content-MD5")).map(all -> all.get(0).replace(' ', '+'));
      Optional<Lineup.Item> item =
          items.stream().filter(one -> md5.orElse(one.md5).equals(one.md5)).findFirst();
      if (!item.isPresent()) {
        return Reply.text(
            400,
            items.isEmpty()
                ? "0001 no such file is on air"
                : "0002 the file on air has another Content-MD5");
      }
      Parcel sent = item.get().about;
      List<String> wanted = keys.get("SBN");
      return wanted == null
          ? whole(item.get())
          : new Reply(200, "application/simpleSymbolContainer", symbols(sent.content(), wanted));
    } catch (MalformedException e) {
      return Reply.text(400, String.valueOf(e.getMessage()));
    }
  }

  private static Reply whole(Lineup.Item item) {
    Reply reply =
        new Reply(200, item.about.contentType(), item.about.content())
            .with("Content-MD5", item.md5);
    return item.gzipped ? reply.with("Content-Encoding", "gzip") : reply;
  }

  private byte[] symbols(byte[] content, List<String> wanted) throws IOException {
    Coding coding;
    try {
      coding =
          choices.scheme.plan(
              content.length,
              Broadcast.SYMBOL_LENGTH,
              Broadcast.BLOCK_SYMBOLS,
              choices.repairPercent);
    } catch (FecException e) {
      throw new IOException(e.getMessage(), e);
    }
    Layout layout = coding.layout();
    ByteWriter out = new ByteWriter();
    for (String part : wanted) {
      Matcher blocks = matched(BLOCKS, part);
      int first = Integer.parseInt(blocks.group(1));
      int last = blocks.group(2) == null ? first : Integer.parseInt(blocks.group(2));
      checkRange(first, last, layout.blocks());
      for (int block = first; block <= last; block++) {
        String ranges =
            blocks.group(3) == null ? "0-" + (layout.symbols(block) - 1) : blocks.group(3);
        for (String range : ranges.split(",", -1)) {
          Matcher symbols = matched(SYMBOLS, range);
          int from = Integer.parseInt(symbols.group(1));
          int to =
              symbols.group(2) != null
                  ? Integer.parseInt(symbols.group(2))
                  : symbols.group(3) != null ? from + Integer.parseInt(symbols.group(3)) - 1 : from;
          checkRange(from, to, layout.symbols(block));
          out.u16(to - from + 1).unsigned(coding.payloadIdLength(), coding.payloadId(block, from));
          for (int esi = from; esi <= to; esi++) {
            out.bytes(symbol(content, layout, block, esi, coding.encodingId() == 0));
          }
          if (out.size() > MAX_BYTES) {
            throw new MalformedException(
                "past the limit of " + MAX_BYTES + " bytes of symbols in one answer");
          }
        }
      }
    }
    return out.toByteArray();
  }

  /** Without a code, the file's last symbol is as short as it is on the air. */
  private static byte[] symbol(
      byte[] content, Layout layout, int block, int esi, boolean unpadded) {
    byte[] symbol = new byte[unpadded ? layout.unpaddedLength(block, esi) : layout.symbolLength()];
    for (int part = 0; part < layout.subBlocks(); part++) {
      long position = layout.position(block, esi, part);
      int length = (int) Math.min(layout.subSymbolLength(part), content.length - position);
      if (length > 0) {
        System.arraycopy(content, (int) position, symbol, layout.subSymbolStart(part), length);
      }
    }
    return symbol;
  }

  private static Matcher matched(Pattern pattern, String text) throws MalformedException {
    Matcher parts = pattern.matcher(text);
    if (!parts.matches()) {
      throw new MalformedException("'" + Text.excerpt(text) + "' is no range of blocks or symbols");
    }
    return parts;
  }

  private static void checkRange(int first, int last, int count) throws MalformedException {
    if (first > last || last >= count) {
      throw new MalformedException(
          "0003 an SBN or ESI is out of range; only source symbols are served");
    }
  }
}
