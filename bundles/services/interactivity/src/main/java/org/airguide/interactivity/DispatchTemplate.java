package org.airguide.interactivity;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Collections.singletonList;
import static java.util.Collections.singletonMap;

import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.host.Capabilities;
import org.airguide.api.http.WebAddress;
import org.airguide.api.interactivity.Prompt;
import org.airguide.api.model.Texts;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.PercentEncoding;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlValues;

/** An SMSTemplate, EmailTemplate, VoiceCall or Weblink. */
final class DispatchTemplate extends MediaAlternative {
  private static final int MAX_CHOICES = 64;
  private static final String NUMBER = "\\+?[0-9().-]{1,32}(;[\\w.=+-]{1,64}){0,4}";
  private static final Pattern MAILBOX =
      Pattern.compile("[\\w.!#$%&'*+/=?^`{|}~-]{1,64}@[A-Za-z0-9.-]{1,255}");

  final List<DispatchDraft> drafts = new ArrayList<>();

  private DispatchTemplate(Prompt.Form form, LenientElement element) {
    super(form, element);
  }

  /** Empty for an element that is no template. */
  static Optional<MediaAlternative> read(LenientElement element) throws MalformedException {
    DispatchTemplate template;
    if (element.is("SMSTemplate")) {
      template = new DispatchTemplate(Prompt.Form.SMS, element);
      for (LenientElement choice : element.all("SelectChoice")) {
        template.drafts.add(sms(choice, element));
      }
    } else if (element.is("EmailTemplate")) {
      template = new DispatchTemplate(Prompt.Form.EMAIL, element);
      template.drafts.add(email(element));
    } else if (element.is("VoiceCall")) {
      template = new DispatchTemplate(Prompt.Form.VOICE, element);
      for (String number : element.values("PhoneNumber")) {
        template.drafts.add(call(number));
      }
    } else if (element.is("Weblink")) {
      template = new DispatchTemplate(Prompt.Form.WEB, element);
      template.drafts.add(link(element.value("webURL").orElse("")));
    } else {
      return Optional.empty();
    }
    if (template.drafts.isEmpty() || template.drafts.size() > MAX_CHOICES) {
      throw new MalformedException("it must have 1 to " + MAX_CHOICES + " choices");
    }
    return Optional.of(template);
  }

  @Override
  boolean suits(Capabilities device) {
    return drafts.stream().anyMatch(draft -> draft.suits(device));
  }

  /** RFC 5724. */
  private static DispatchDraft sms(LenientElement choice, LenientElement template)
      throws MalformedException {
    String uri = choice.value("smsURI").orElse("");
    Matcher parts = Pattern.compile("(?is)sms:([^?]+)(?:\\?(.*))?").matcher(uri);
    List<String> numbers =
        parts.matches()
            ? Arrays.asList(PercentEncoding.decode(parts.group(1)).replace(" ", "").split(",", -1))
            : singletonList("");
    if (!numbers.stream().allMatch(number -> number.matches(NUMBER))) {
      throw new MalformedException("'" + UntrustedText.excerpt(uri) + "' is no sms URI");
    }
    DispatchDraft draft = new DispatchDraft("sms", numbers);
    for (String field : Objects.toString(parts.group(2), "").split("&", -1)) {
      if (field.regionMatches(true, 0, "body=", 0, 5)) {
        draft.body = PercentEncoding.decode(field.substring(5));
      }
    }
    draft.labels = choice.texts("ChoiceText");
    // The table leaves open which of the two has the attribute.
    draft.text =
        template.attribute("text").isPresent()
            ? template.attribute("text")
            : template.part("Description").attribute("text");
    return draft;
  }

  private static DispatchDraft email(LenientElement element) throws MalformedException {
    DispatchDraft draft = new DispatchDraft("mailto", mailboxes(element, "toHeader"));
    if (draft.recipients.isEmpty()) {
      throw new MalformedException("it has no toHeader");
    }
    draft.copies = mailboxes(element, "ccHeader");
    draft.blindCopies = mailboxes(element, "bccHeader");
    draft.subject = element.value("subjectHeader").orElse("");
    draft.body =
        new String(
            XmlValues.base64(element.part("MessageBody").text())
                .orElseThrow(() -> new MalformedException("its MessageBody is no base64")),
            UTF_8);
    draft.labels = element.texts("Description");
    return draft;
  }

  /** The addresses alone, since a display name could pass one for another. */
  private static List<String> mailboxes(LenientElement element, String header)
      throws MalformedException {
    List<String> addresses = new ArrayList<>();
    for (String entry :
        element.value(header).orElse("").replaceAll("\"[^\"]*\"", "").split(",", -1)) {
      String address = entry.substring(entry.lastIndexOf('<') + 1).replace(">", "").trim();
      if (MAILBOX.matcher(address).matches()) {
        addresses.add(address);
      } else if (!address.isEmpty()) {
        throw new MalformedException(
            "'" + UntrustedText.excerpt(entry) + "' in its " + header + " is no e-mail address");
      }
    }
    return addresses;
  }

  /** A number may not hold '*' or '#', with which a call would change the telephone's settings. */
  private static DispatchDraft call(String given) throws MalformedException {
    String uri = given.contains(":") ? given : "tel:" + given.replace(" ", "");
    if (!uri.matches(
        "(?i)tel:"
            + NUMBER
            + "|sips?:[\\w.+-]{1,64}(@[\\w.:\\[\\]-]{1,255})?(;[\\w.=+-]{1,64}){0,4}")) {
      throw new MalformedException("'" + UntrustedText.excerpt(given) + "' is no tel or sip URI");
    }
    String[] parts = uri.split(":", 2);
    DispatchDraft draft =
        new DispatchDraft(parts[0].toLowerCase(Locale.ROOT), singletonList(parts[1]));
    draft.address = draft.scheme + ":" + parts[1];
    draft.labels = new Texts(singletonMap("", parts[1]));
    return draft;
  }

  private static DispatchDraft link(String url) throws MalformedException {
    try {
      URI uri = WebAddress.fromAir(url).uri();
      DispatchDraft draft =
          new DispatchDraft(uri.getScheme().toLowerCase(Locale.ROOT), singletonList(uri.getHost()));
      draft.address = draft.scheme + "://" + uri.getRawAuthority();
      draft.path = uri.toString().substring(draft.address.length());
      if (url.contains("#")) {
        draft.path +=
            "#"
                + PercentEncoding.encode(
                        PercentEncoding.decode(url.substring(url.indexOf('#') + 1)))
                    .replace("%2F", "/");
      }
      draft.labels = new Texts(singletonMap("", uri.getHost()));
      return draft;
    } catch (IllegalArgumentException e) {
      throw new MalformedException(UntrustedText.excerpt(String.valueOf(e.getMessage())), e);
    }
  }
}
