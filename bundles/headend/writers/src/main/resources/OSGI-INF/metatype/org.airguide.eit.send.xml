<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.eit.send" name="Airguide DVB EIT sending"
      description="How the head-end writes a guide as DVB EIT.">
    <AD id="network" type="Long" default="65281" min="1" max="65535" required="false"
        description="The network_id and original_network_id."/>
    <AD id="transportStream" type="Long" default="1" min="0" max="65500" required="false"
        description="The transport_stream_id. Further multiplexes get the next ones."/>
    <AD id="frequency" type="Long" default="650000000" min="1000000" max="4000000000" required="false"
        description="The DVB-T channel in hertz that the NIT names. Further multiplexes are 8 MHz apart."/>
    <AD id="country" type="String" default="902" required="false"
        description="The country of the age ratings, such as FRA, or a group of countries from 900 to 999."/>
  </OCD>
  <Designate pid="org.airguide.eit.send">
    <Object ocdref="org.airguide.eit.send"/>
  </Designate>
</metatype:MetaData>
