<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.ip.modem" name="Airguide modem on an interface"
      description="The driver 'interface', for a modem that delivers multicast on a network interface.">
    <AD id="interface" type="String"
        description="The interface, by name or address."/>
    <AD id="bearer" type="String"
        description="The port that it drives.">
      <Option label="atsc3" value="atsc3"/>
      <Option label="mbms" value="mbms"/>
      <Option label="bcmcs" value="bcmcs"/>
    </AD>
    <AD id="receiveBuffer" type="Long" default="2097152" min="1" max="2147483647" required="false"
        description="The bytes of socket buffer to ask for, per flow. Linux caps it at net.core.rmem_max."/>
  </OCD>
  <Designate factoryPid="org.airguide.ip.modem">
    <Object ocdref="org.airguide.ip.modem"/>
  </Designate>
</metatype:MetaData>
