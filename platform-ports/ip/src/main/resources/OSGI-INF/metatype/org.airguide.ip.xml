<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.ip" name="Airguide IP"
      description="Multicast and unicast on a network.">
    <AD id="interface" type="String" required="false"
        description="The interface for multicast, by name or address. It needs an address. By default the routing table chooses."/>
    <AD id="receiveBuffer" type="Long" default="2097152" min="1" max="2147483647" required="false"
        description="The bytes of socket buffer to ask for, per flow. Linux caps it at net.core.rmem_max."/>
    <AD id="ttl" type="Long" default="1" min="0" max="255" required="false"
        description="The hops that sent multicast may make."/>
  </OCD>
  <Designate pid="org.airguide.ip">
    <Object ocdref="org.airguide.ip"/>
  </Designate>
</metatype:MetaData>
