<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.mbms" name="Airguide MBMS"
      description="The MBMS port.">
    <AD id="driver" type="String" cardinality="2147483647" required="false"
        description="The names of the drivers to use, best first: interface or a vendor's. By default any is used."/>
    <AD id="announcement" type="String" default="udp://224.0.0.120:55555" required="false"
        ag:syntax="flow" ag:expected="udp://[source@]group:port"
        description="The flow of the service announcement. The default is 5G Broadcast's (TS 26.347)."/>
    <AD id="tsi" type="Long" default="0" min="0" max="281474976710655" required="false"
        description="The announcement's session."/>
    <AD id="tmgi" type="Long" min="0" max="281474976710655" required="false"
        description="The announcement's bearer, for a modem that does not find it by itself."/>
    <AD id="discover" type="Boolean" default="false" required="false"
        description="Whether to look for the announcement on every bearer, even with no MBMS driver."/>
  </OCD>
  <Designate pid="org.airguide.mbms">
    <Object ocdref="org.airguide.mbms"/>
  </Designate>
</metatype:MetaData>
