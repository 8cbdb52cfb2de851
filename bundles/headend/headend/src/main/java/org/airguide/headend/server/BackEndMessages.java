package org.airguide.headend.server;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.airguide.api.headend.HttpReply;
import org.airguide.api.http.HttpFailure;
import org.airguide.api.http.Outcome;
import org.airguide.api.http.Response;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlNames;
import org.airguide.base.xml.XmlWriter;
import org.airguide.headend.source.FragmentBuilder;

/** What the XML messages of the back-end interfaces share (the OMA SG draft, 5.6). */
public final class BackEndMessages {
  static final String TYPE = "application/xml";

  private BackEndMessages() {}

  public static Optional<String> attribute(XmlElement element, String name) {
    return element
        .attributeOfAnyCase(new XmlNames(name))
        .map(String::trim)
        .filter(text -> !text.isEmpty());
  }

  /** Adds a child of SGData under its id. */
  static void collect(XmlElement fragment, Map<String, byte[]> into) throws MalformedException {
    if (!fragment
        .name()
        .matches(
            "Service|Content|Schedule|Access|Purchase(Item|Data|Channel)|(Preview|Interactivity)Data")) {
      throw new MalformedException(
          "SGData holds <"
              + UntrustedText.excerpt(fragment.name())
              + ">, which is no OMA BCAST fragment");
    }
    String id =
        FragmentBuilder.idOf(fragment)
            .orElseThrow(() -> new MalformedException("a " + fragment.name() + " has no id"));
    if (into.put(id, XmlWriter.document(fragment)) != null) {
      throw new MalformedException("two fragments have the id " + UntrustedText.excerpt(id));
    }
  }

  /** A response, such as SGCCSRes. A refusal says why, in an element of our own. */
  public static HttpReply response(
      String rootName, String idName, String id, int status, String reason) {
    XmlElement root =
        XmlElement.of("", rootName)
            .plus(
                XmlElement.of("", idName)
                    .withAttribute("Response", status == 200 ? 0 : 1)
                    .withText(id.isEmpty() ? "0" : id));
    return new HttpReply(
        status,
        TYPE,
        XmlWriter.document(
            status == 200 ? root : root.plus(XmlElement.of("", "Reason").withText(reason))));
  }

  /** Hears a response to a message, and takes any status but success as a failure. */
  static Outcome<Response> outcome(Taker taker, Consumer<String> failed) {
    return new Outcome<Response>() {
      @Override
      public void succeeded(Response response) {
        try {
          if (response.status() / 100 != 2) {
            throw new IOException("it answers with status " + response.status());
          }
          taker.take(BoundedStreams.readAll(response.body()));
        } catch (IOException e) {
          failed.accept(String.valueOf(e.getMessage()));
        }
      }

      @Override
      public void failed(HttpFailure failure) {
        failed.accept(String.valueOf(failure.getMessage()));
      }
    };
  }

  /** Uses a response's body. */
  interface Taker {
    void take(byte[] body) throws IOException;
  }
}
