<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.dvbh" name="Airguide DVB-H"
      description="The port for transport streams: DVB, DVB-H and ATSC 1.0.">
    <AD id="driver" type="String" cardinality="2147483647" required="false"
        description="The names of the drivers to use, best first: file, udp, linux or a vendor's. By default any is used."/>
    <AD id="platform" type="String" required="false"
        description="An IP platform's id, such as 0x000004, or its name."/>
    <AD id="discover" type="Boolean" default="true" required="false"
        description="Whether to keep the tuner open, for the guide in its tables and for the ESG bootstrap."/>
    <AD id="frequencies" type="String" cardinality="2147483647" required="false"
        description="The multiplexes to visit in turn, such as 474MHz, 474000000 or, with the bandwidth, 177.5MHz/7. By default the tuner stays where it is."/>
    <AD id="visitSeconds" type="Long" default="360" min="1" max="86400" required="false"
        description="The longest stay on a multiplex whose guide does not become complete."/>
    <AD id="revisitSeconds" type="Long" default="3600" min="1" max="604800" required="false"
        description="The rest between two laps of the frequencies."/>
  </OCD>
  <Designate pid="org.airguide.dvbh">
    <Object ocdref="org.airguide.dvbh"/>
  </Designate>
</metatype:MetaData>
