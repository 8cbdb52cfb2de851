package org.airguide.headend;

import java.io.IOException;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.airguide.api.headend.Reply;
import org.airguide.api.http.HttpFailure;
import org.airguide.api.http.Outcome;
import org.airguide.api.http.Response;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Streams;
import org.airguide.wire.Text;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlWriter;

/** What the XML messages of the back-end interfaces share (the OMA SG draft, 5.6). */
final class Messages {
  static final String TYPE = "application/xml";

  private Messages() {}

  static Optional<String> attribute(XmlElement element, String name) {
    return element
        .attributeOfAnyCase(Collections.singletonList(name))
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
          "SGData holds <" + Text.excerpt(fragment.name()) + ">, which is no OMA BCAST fragment");
    }
    String id =
        Fragments.idOf(fragment)
            .orElseThrow(() -> new MalformedException("a " + fragment.name() + " has no id"));
    if (into.put(id, XmlWriter.document(fragment)) != null) {
      throw new MalformedException("two fragments have the id " + Text.excerpt(id));
    }
  }

  /** A response, such as SGCCSRes. A refusal says why, in an element of our own. */
  static Reply response(String rootName, String idName, String id, int status, String reason) {
    XmlElement root =
        XmlElement.of("", rootName)
            .plus(
                XmlElement.of("", idName)
                    .withAttribute("Response", status == 200 ? 0 : 1)
                    .withText(id.isEmpty() ? "0" : id));
    return new Reply(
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
          taker.take(Streams.readAll(response.body()));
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
