package org.airguide.writers.eit;

import static org.airguide.writers.dvbh.DescriptorLoops.MAX_BODY;
import static org.airguide.writers.dvbh.DescriptorLoops.descriptor;
import static org.airguide.writers.dvbh.DescriptorLoops.loop;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.airguide.api.headend.VersionRegistry;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.si.DvbText;
import org.airguide.base.si.SdtSection;
import org.airguide.base.si.Section;
import org.airguide.dvbh.si.Nit;

/** The PAT, the PMTs, the NIT and the SDTs of an edition. */
final class NetworkTables {
  private static final int NIT_PID = 0x10;
  private static final int SDT_PID = 0x11;
  private static final int FIRST_PMT_PID = 0x100;
  private static final int SERVICE_LIST = 0x41;
  private static final int MULTILINGUAL_SERVICE_NAME = 0x5D;
  private static final int PRIVATE_DATA_SPECIFIER = 0x5F;

  /** EACEM's specifier, under which this tag is the logical_channel_descriptor. */
  private static final int EACEM = 0x28;

  private static final int LOGICAL_CHANNEL = 0x83;
  private static final int MAX_SECTION_BODY = 1024 - Section.OVERHEAD;
  private static final long CHANNEL_HERTZ = 8_000_000;

  final List<RepeatedSection> pat = new ArrayList<>();
  final List<RepeatedSection> pmts = new ArrayList<>();
  final List<RepeatedSection> nitAndSdts = new ArrayList<>();

  private final EitSettings settings;
  private final VersionRegistry versions;
  private final Omissions omissions;

  NetworkTables(
      List<SiService> services,
      EitSettings settings,
      VersionRegistry versions,
      Omissions omissions) {
    this.settings = settings;
    this.versions = versions;
    this.omissions = omissions;
    List<byte[]> nit = new ArrayList<>();
    List<RepeatedSection> sdts = new ArrayList<>();
    for (int first = 0; first < services.size(); first += SiEdition.SERVICES_PER_MULTIPLEX) {
      List<SiService> own =
          services.subList(
              first, Math.min(services.size(), first + SiEdition.SERVICES_PER_MULTIPLEX));
      int multiplex = own.get(0).multiplex;
      if (multiplex == 0) {
        addPrograms(own);
      }
      nit.add(nitSection(multiplex, own));
      int tableId = multiplex == 0 ? Section.SDT : Section.OTHER_SDT;
      add(sdts, SDT_PID, tableId, settings.transportStream + multiplex, sdtSections(own));
    }
    add(nitAndSdts, NIT_PID, Section.NIT, settings.network, nit);
    nitAndSdts.addAll(sdts);
  }

  /** A program has no streams: whoever adds the pictures writes the PMTs anew. */
  private void addPrograms(List<SiService> services) {
    ByteWriter programs = new ByteWriter().u16(0).u16(0xE000 | NIT_PID);
    byte[] noStreams = new ByteWriter().u16(0xFFFF).u16(0xF000).toByteArray();
    int pid = FIRST_PMT_PID;
    for (SiService service : services) {
      programs.u16(service.id).u16(0xE000 | pid);
      add(pmts, pid++, Section.PMT, service.id, Collections.singletonList(noStreams));
    }
    List<byte[]> body = Collections.singletonList(programs.toByteArray());
    add(pat, 0, Section.PAT, settings.transportStream, body);
  }

  private byte[] nitSection(int multiplex, List<SiService> services) {
    // 8 MHz, with no time slicing or MPE-FEC; 64-QAM at rate 2/3; a guard interval of 1/32 in 8K.
    ByteWriter delivery =
        new ByteWriter().u32((settings.frequency + multiplex * CHANNEL_HERTZ) / 10);
    delivery.u8(0x1F).u8(0x81).u8(0x02).u32(0xFFFFFFFFL);
    List<SiService> numbered =
        services.stream().filter(one -> one.channel > 0).collect(Collectors.toList());
    ByteWriter stream =
        loop(
            new ByteWriter().u16(settings.transportStream + multiplex).u16(settings.network),
            descriptor(Nit.TERRESTRIAL, delivery.toByteArray()),
            list(SERVICE_LIST, 3, services, (one, out) -> out.u8(one.type())),
            descriptor(PRIVATE_DATA_SPECIFIER, new ByteWriter().u32(EACEM).toByteArray()),
            list(
                LOGICAL_CHANNEL,
                4,
                numbered,
                (one, out) -> out.u16((one.source.isHidden() ? 0x7C00 : 0xFC00) | one.channel)));
    byte[] name =
        multiplex == 0 ? descriptor(Nit.NETWORK_NAME, DvbText.encode("Airguide")) : new byte[0];
    return loop(loop(new ByteWriter(), name), stream.toByteArray()).toByteArray();
  }

  /** As many descriptors as it takes to list services, each by its id and what follows that. */
  private static byte[] list(
      int tag, int entryLength, List<SiService> services, BiConsumer<SiService, ByteWriter> rest) {
    ByteWriter out = new ByteWriter();
    int most = MAX_BODY / entryLength;
    for (int i = 0; i < services.size(); i++) {
      if (i % most == 0) {
        out.u8(tag).u8(entryLength * Math.min(most, services.size() - i));
      }
      rest.accept(services.get(i), out.u16(services.get(i).id));
    }
    return out.toByteArray();
  }

  private List<byte[]> sdtSections(List<SiService> services) {
    List<ByteWriter> bodies = new ArrayList<>();
    for (SiService service : services) {
      byte[] names = names(service);
      if (bodies.isEmpty()
          || bodies.get(bodies.size() - 1).size() + 5 + names.length > MAX_SECTION_BODY) {
        bodies.add(new ByteWriter().u16(settings.network).u8(0xFF));
      }
      int scrambled = service.source.isScrambled().orElse(false) ? 0x1000 : 0;
      // Both EIT flags are set, since even a service with no events has its empty sections.
      ByteWriter body = bodies.get(bodies.size() - 1).u16(service.id).u8(0xFF);
      body.u16(Event.RUNNING << 13 | scrambled | names.length).bytes(names);
    }
    return bodies.stream().map(ByteWriter::toByteArray).collect(Collectors.toList());
  }

  private byte[] names(SiService service) {
    String id = service.source.key().id();
    Runnable leftOut = () -> omissions.add("a service's name is cut, or one is left out", id);
    Map<String, String> names = SiText.byCode(service.source.names(), SiText.UNDETERMINED, leftOut);
    SiText first = new SiText(names.values().stream().findFirst().orElse(id));
    ByteWriter plain = first.writeTo(new ByteWriter().u8(service.type()).u8(0), MAX_BODY - 3);
    ByteWriter out =
        new ByteWriter().bytes(descriptor(SdtSection.SERVICE_DESCRIPTOR, plain.toByteArray()));
    if (first.remaining() > 0) {
      leftOut.run();
    }
    if (names.size() > 1) {
      ByteWriter all = new ByteWriter();
      names.forEach(
          (language, name) -> {
            SiText text = new SiText(name);
            if (all.size() + 5 + text.remaining() <= MAX_BODY) {
              text.writeTo(SiText.code(all, language).u8(0), MAX_BODY);
            } else {
              leftOut.run();
            }
          });
      out.bytes(descriptor(MULTILINGUAL_SERVICE_NAME, all.toByteArray()));
    }
    return out.toByteArray();
  }

  private void add(
      List<RepeatedSection> to, int pid, int tableId, int extension, List<byte[]> bodies) {
    ByteWriter whole = new ByteWriter();
    bodies.forEach(whole::bytes);
    int version =
        (int) versions.stamp("table", tableId + "/" + extension, whole.toByteArray()).version();
    for (int number = 0; number < bodies.size(); number++) {
      byte[] section =
          Section.write(tableId, extension, version, number, bodies.size() - 1, bodies.get(number));
      to.add(new RepeatedSection(pid, tableId, extension, section.length, second -> section));
    }
  }
}
