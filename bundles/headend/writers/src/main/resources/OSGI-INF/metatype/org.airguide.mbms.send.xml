<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.mbms.send" name="Airguide MBMS sending"
      description="How the head-end announces a guide in MBMS.">
    <AD id="announcement" type="String" default="udp://224.0.0.120:55555" required="false"
        ag:syntax="flow" ag:expected="udp://[source@]group:port"
        description="The flow of the service announcement. The default is 5G Broadcast's (TS 26.347)."/>
    <AD id="tsi" type="Long" default="0" min="0" max="281474976710655" required="false"
        description="The announcement's session."/>
    <AD id="serviceId" type="String" default="urn:example:airguide:guide" required="false"
        description="The guide's service id."/>
    <AD id="tmgi" type="Long" default="268497168" min="0" max="281474976710655" required="false"
        description="The guide's bearer. The default is 0x00001000F110."/>
    <AD id="serviceAreas" type="String" cardinality="2147483647" required="false"
        description="The service areas that it is sent in."/>
  </OCD>
  <Designate pid="org.airguide.mbms.send">
    <Object ocdref="org.airguide.mbms.send"/>
  </Designate>
</metatype:MetaData>
