<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.dvbh.linux" name="Airguide Linux tuner"
      description="The driver 'linux'.">
    <AD id="adapter" type="Long" default="0" min="0" max="255" required="false"
        ag:essential="true"
        description="Reads /dev/dvb/adapterN/dvr0."/>
    <AD id="device" type="String" required="false"
        ag:syntax="path" ag:expected="a path"
        description="A path to read instead."/>
    <AD id="frequency" type="Long" min="1000000" max="4000000000" required="false"
        description="In hertz. With it the driver runs dvbv5-zap, and can hand over and visit frequencies. Without it, tune with dvbv5-zap -P -r yourself."/>
    <AD id="bandwidth" type="Long" default="8000000" min="1000000" max="10000000" required="false"
        description="In hertz."/>
    <AD id="tunes" type="Boolean" default="false" required="false"
        description="Whether it runs dvbv5-zap though no frequency is set here, for the port's frequencies."/>
    <AD id="system" type="String" default="dvbt" required="false"
        description="The delivery system to tune with.">
      <Option label="dvbt" value="dvbt"/>
      <Option label="dvbt2" value="dvbt2"/>
      <Option label="atsc" value="atsc"/>
    </AD>
    <AD id="zap" type="String" default="dvbv5-zap" required="false"
        description="The program that tunes."/>
  </OCD>
  <Designate pid="org.airguide.dvbh.linux">
    <Object ocdref="org.airguide.dvbh.linux"/>
  </Designate>
</metatype:MetaData>
