<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.viewer" name="Airguide viewers"
      description="Viewers' profiles and reminders.">
    <AD id="leadSeconds" type="Long" default="60" min="0" max="3600" required="false"
        description="How long before its programme a reminder fires."/>
  </OCD>
  <Designate pid="org.airguide.viewer">
    <Object ocdref="org.airguide.viewer"/>
  </Designate>
</metatype:MetaData>
