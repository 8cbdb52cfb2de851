<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.dvbh" name="Airguide DVB-H"
      description="The DVB-H port.">
    <AD id="driver" type="String" cardinality="2147483647" required="false"
        description="The names of the drivers to use, best first: file, udp, linux or a vendor's. By default any is used."/>
    <AD id="platform" type="String" required="false"
        description="An IP platform's id, such as 0x000004, or its name."/>
    <AD id="discover" type="Boolean" default="true" required="false"
        description="Whether to look for the ESG bootstrap."/>
  </OCD>
  <Designate pid="org.airguide.dvbh">
    <Object ocdref="org.airguide.dvbh"/>
  </Designate>
</metatype:MetaData>
