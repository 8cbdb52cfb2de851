<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.bcmcs" name="Airguide BCMCS"
      description="The BCMCS port.">
    <AD id="driver" type="String" cardinality="2147483647" required="false"
        description="The names of the drivers to use, best first: interface or a vendor's. By default any is used."/>
    <AD id="flows" type="String" cardinality="2147483647" required="false"
        ag:syntax="namedFlow" ag:pattern="(\d{1,10}|0[xX]\p{XDigit}{1,8})\s*=.+" ag:expected="ID=udp://group:port, as in 0x1234=udp://239.1.2.3:4090"
        description="The flow of each BCMCS flow id."/>
    <AD id="controller" type="String" cardinality="2147483647" required="false"
        description="The BCMCS controller's names or addresses, best first."/>
    <AD id="lease" type="String" required="false"
        ag:syntax="path" ag:expected="a path"
        description="Else, a file with the host's last DHCP message or DHCPv6 reply as it was received. Options 88 and 89, or 33 and 34, are read every two seconds."/>
  </OCD>
  <Designate pid="org.airguide.bcmcs">
    <Object ocdref="org.airguide.bcmcs"/>
  </Designate>
</metatype:MetaData>
