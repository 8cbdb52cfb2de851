<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.dvbh.file" name="Airguide tuner from a file"
      description="The driver 'file'.">
    <AD id="path" type="String"
        ag:syntax="path" ag:expected="a path"
        description="A named pipe, or a file, which is played over and over."/>
    <AD id="rate" type="Long" default="5000" min="1" max="10000000" required="false"
        description="A file's kbit/s."/>
  </OCD>
  <Designate pid="org.airguide.dvbh.file">
    <Object ocdref="org.airguide.dvbh.file"/>
  </Designate>
</metatype:MetaData>
