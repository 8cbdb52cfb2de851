<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.atsc3.send" name="Airguide ATSC 3.0 sending"
      description="How the head-end signals a guide in ATSC 3.0.">
    <AD id="bsid" type="Long" default="1" min="0" max="65535" required="false"
        description="The broadcast stream's id."/>
    <AD id="serviceId" type="Long" default="1" min="0" max="65535" required="false"
        description="The guide's service id."/>
  </OCD>
  <Designate pid="org.airguide.atsc3.send">
    <Object ocdref="org.airguide.atsc3.send"/>
  </Designate>
</metatype:MetaData>
