<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.dvbh.udp" name="Airguide tuner on UDP"
      description="The driver 'udp', which receives through the ip port.">
    <AD id="address" type="String"
        ag:pattern="(?i)(udp|rtp)://\S+" ag:expected="udp://[source@]group:port"
        description="The transport stream, bare or in RTP. RTP packets are not put back in order."/>
  </OCD>
  <Designate pid="org.airguide.dvbh.udp">
    <Object ocdref="org.airguide.dvbh.udp"/>
  </Designate>
</metatype:MetaData>
