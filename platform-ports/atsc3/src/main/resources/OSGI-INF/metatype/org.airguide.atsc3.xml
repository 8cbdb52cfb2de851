<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.atsc3" name="Airguide ATSC 3.0"
      description="The ATSC 3.0 port.">
    <AD id="driver" type="String" cardinality="2147483647" required="false"
        description="The names of the drivers to use, best first: interface or a vendor's. By default any is used."/>
    <AD id="frequency" type="Long" cardinality="2147483647" min="1000000" max="4000000000" required="false"
        description="In hertz, for a driver that can tune. A silent one is left for the next."/>
    <AD id="patienceMillis" type="Long" default="7000" min="100" max="600000" required="false"
        description="The silence after which that happens. The service list comes every 5 seconds (A/331 6.2), and a tuner needs 2 to lock."/>
    <AD id="discover" type="Boolean" default="false" required="false"
        description="Whether to look for the service list on every bearer, even with no ATSC driver."/>
    <AD id="trust" type="String" cardinality="2147483647" required="false"
        ag:syntax="path" ag:expected="paths"
        description="Files of root certificates, in PEM or DER, that signatures must lead to. They are read at the start."/>
    <AD id="requireSignatures" type="Boolean" default="false" required="false"
        description="Whether to drop signalling that is not verified. It needs trust. While a root cannot be read it does not apply, so that no alert is lost."/>
  </OCD>
  <Designate pid="org.airguide.atsc3">
    <Object ocdref="org.airguide.atsc3"/>
  </Designate>
</metatype:MetaData>
