package org.airguide.headend.server;

import java.io.IOException;
import java.net.URI;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.headend.CarouselObject;
import org.airguide.api.headend.HttpEndpoint;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.headend.HttpReply;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.FormEncoding;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;
import org.airguide.fec.Coding;
import org.airguide.fec.FecException;
import org.airguide.fec.Layout;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.CarouselContents;
import org.airguide.headend.SendOptions;

/** Answers requests for file repair (3GPP TS 26.346 9.3.6) with the objects that are on air. */
public final class FileRepairEndpoint implements HttpEndpoint {
  public static final String PATH = "/repair";

  private static final String NAMESPACE = "urn:3gpp:metadata:2005:MBMS:associatedProcedure";
  private static final int MAX_BYTES = 16 << 20;
  private static final Pattern BLOCKS =
      Pattern.compile("(\\d{1,9})(?:-(\\d{1,9})|;ESI=([\\d,+ -]+))?");

  /** A plus sign that was not escaped reads as a space. */
  private static final Pattern SYMBOLS =
      Pattern.compile("(\\d{1,9})(?:-(\\d{1,9})|[+ ](\\d{1,9}))?");

  private final CarouselContents contents;
  private final SendOptions options;

  public FileRepairEndpoint(CarouselContents contents, SendOptions options) {
    this.contents = contents;
    this.options = options;
  }

  /** The description that leads receivers here, and spreads their requests over half a minute. */
  public static byte[] procedure(URI url) {
    return XmlWriter.document(
        XmlElement.of(NAMESPACE, "associatedProcedureDescription")
            .plus(
                XmlElement.of(NAMESPACE, "postFileRepair")
                    .withAttribute("offsetTime", 0)
                    .withAttribute("randomTimePeriod", 30)
                    .plus(XmlElement.of(NAMESPACE, "serviceURI").withText(url + PATH))));
  }

  @Override
  public HttpReply answer(HttpQuery query) throws IOException {
    if (!query.method().equals("GET")) {
      return HttpReply.text(405, "file repair takes GET").with("Allow", "GET, HEAD");
    }
    try {
      Map<String, List<String>> keys = FormEncoding.parse(query.query()).byKey();
      List<String> locations = keys.getOrDefault("fileURI", Collections.emptyList());
      if (locations.size() != 1) {
        return HttpReply.text(400, "name one fileURI");
      }
      List<CarouselContents.Item> items = contents.at(locations.get(0));
      Optional<String> md5 =
          Optional.ofNullable(keys.get("Content-MD5")).map(all -> all.get(0).replace(' ', '+'));
      Optional<CarouselContents.Item> item =
          items.stream().filter(one -> md5.orElse(one.md5).equals(one.md5)).findFirst();
      if (!item.isPresent()) {
        return HttpReply.text(
            400,
            items.isEmpty()
                ? "0001 no such file is on air"
                : "0002 the file on air has another Content-MD5");
      }
      CarouselObject sent = item.get().about;
      List<String> wanted = keys.get("SBN");
      return wanted == null
          ? whole(item.get())
          : new HttpReply(
              200, "application/simpleSymbolContainer", symbols(sent.content(), wanted));
    } catch (MalformedException e) {
      return HttpReply.text(400, String.valueOf(e.getMessage()));
    }
  }

  private static HttpReply whole(CarouselContents.Item item) {
    HttpReply reply =
        new HttpReply(200, item.about.contentType(), item.about.content())
            .with("Content-MD5", item.md5);
    return item.gzipped ? reply.with("Content-Encoding", "gzip") : reply;
  }

  private byte[] symbols(byte[] content, List<String> wanted) throws IOException {
    Coding coding;
    try {
      coding =
          options.scheme.plan(
              content.length,
              CarouselBroadcast.SYMBOL_LENGTH,
              CarouselBroadcast.BLOCK_SYMBOLS,
              options.repairPercent);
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
      throw new MalformedException(
          "'" + UntrustedText.excerpt(text) + "' is no range of blocks or symbols");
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
