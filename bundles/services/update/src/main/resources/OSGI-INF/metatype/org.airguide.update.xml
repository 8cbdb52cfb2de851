<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.update" name="Airguide updates"
      description="Updates over the air. A system property such as airguide.update.unit overrides each setting.">
    <AD id="sources" type="String" cardinality="2147483647" required="false"
        ag:syntax="source" ag:expected="udp:// groups, http(s):// URLs or folders' whole paths"
        description="Where releases come from."/>
    <AD id="model" type="String" required="false"
        ag:essential="true"
        description="Which releases are for this unit. By default it is the factory release's."/>
    <AD id="unit" type="String" required="false"
        description="Its name in a roll-out. By default one is drawn once, and kept."/>
    <AD id="checkMinutes" type="Long" default="360" min="1" max="100000" required="false"
        description="How often it asks a web server. After a failure it asks sooner, but not before the server's Retry-After."/>
    <AD id="root" type="String" required="false"
        ag:syntax="path" ag:expected="a path" ag:essential="true"
        description="The first trusted root. By default it is root.json in the factory's folder."/>
    <AD id="home" type="String" required="false"
        ag:syntax="path" ag:expected="a path"
        description="The folder for releases, in a framework without our launcher."/>
    <AD id="running" type="String" required="false"
        ag:syntax="path" ag:expected="a path"
        description="The folder of the running release, in such a framework."/>
  </OCD>
  <Designate pid="org.airguide.update">
    <Object ocdref="org.airguide.update"/>
  </Designate>
</metatype:MetaData>
