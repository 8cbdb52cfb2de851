<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.clock" name="Airguide clock"
      description="Whether to believe the system's clock.">
    <AD id="system" type="Boolean" required="false"
        description="True if the system's clock is kept right, and false never to use it. If it is not set, that clock is the last resort."/>
  </OCD>
  <Designate pid="org.airguide.clock">
    <Object ocdref="org.airguide.clock"/>
  </Designate>
</metatype:MetaData>
