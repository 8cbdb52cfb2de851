package org.airguide.store.block;

import java.util.ArrayList;
import java.util.List;
import org.airguide.api.model.Content;
import org.airguide.api.model.Credit;
import org.airguide.api.model.Texts;
import org.airguide.store.part.FieldReader;
import org.airguide.store.part.FieldWriter;

/** What a search reads of a content besides its title. A summary starts with it. */
public final class Synopsis {
  final Texts descriptions;
  final Texts episodeTitles;
  final List<Credit> credits;

  public Synopsis(Content content) {
    descriptions = content.descriptions();
    episodeTitles = content.episodeTitles();
    credits = content.credits();
  }

  Synopsis(FieldReader in) {
    descriptions = new Texts(in.map());
    episodeTitles = new Texts(in.map());
    credits = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      credits.add(new Credit(Credit.Role.valueOf(in.text()), in.text(), in.text()));
    }
  }

  void write(FieldWriter out) {
    out.map(descriptions.byLanguage()).map(episodeTitles.byLanguage()).varint(credits.size());
    credits.forEach(one -> out.text(one.role().name()).text(one.name()).text(one.character()));
  }

  public List<String> texts() {
    List<String> texts = new ArrayList<>(descriptions.byLanguage().values());
    texts.addAll(episodeTitles.byLanguage().values());
    credits.forEach(credit -> texts.add(credit.name()));
    return texts;
  }
}
