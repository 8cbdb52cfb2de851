<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.xmltv" name="Airguide XMLTV"
      description="A file of XMLTV that follows the guide. Without settings it does not run.">
    <AD id="file" type="String"
        ag:syntax="path" ag:expected="a path"
        description="The feed. It is replaced as --out does."/>
    <AD id="languages" type="String" cardinality="2147483647" required="false"
        description="The languages to put first."/>
    <AD id="intervalSeconds" type="Long" default="600" min="1" max="604800" required="false"
        description="The least time between two writes. The first complete guide does not wait for it."/>
  </OCD>
  <Designate pid="org.airguide.xmltv">
    <Object ocdref="org.airguide.xmltv"/>
  </Designate>
</metatype:MetaData>
