<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.store" name="Airguide store"
      description="Where the guide, the messages and the MQTT queue are kept.">
    <AD id="folder" type="String" required="false"
        ag:syntax="path" ag:expected="a path"
        description="By default it is 'guide' in the unit's data folder. An empty text gives a temporary store."/>
    <AD id="limit" type="Long" default="536870912" min="1000000" required="false"
        description="The most bytes that the database may take."/>
  </OCD>
  <Designate pid="org.airguide.store">
    <Object ocdref="org.airguide.store"/>
  </Designate>
</metatype:MetaData>
