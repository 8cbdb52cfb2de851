<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.guide" name="Airguide guide"
      description="Where guides come from, and how much of them is taken.">
    <AD id="entryPoints" type="String" cardinality="2147483647" required="false"
        ag:syntax="entryPoint" ag:expected="udp:// or http(s):// addresses"
        description="Where guides start. A group that ends in ?alc has no file table. DVB-H, ATSC 3.0 and MBMS announce their own."/>
    <AD id="discover" type="Boolean" default="true" required="false"
        description="Whether any port or format may look for guides beside those of `entryPoints`."/>
    <AD id="fetchPictures" type="Boolean" default="true" required="false"
        description="Whether any format may fetch the pictures that a guide names by URL."/>
    <AD id="needsEntryPoint" type="Boolean" default="true" required="false"
        description="Whether having no entry point is an error. Turn it off on a unit that needs no guide."/>
    <AD id="origin" type="String" required="false"
        description="The name that scopes the guide's ids. By default it is the entry point."/>
    <AD id="hoursAhead" type="Long" default="0" min="0" max="99999" required="false"
        description="Takes only the groups of fragments that overlap the next hours. 0 takes all."/>
    <AD id="services" type="String" cardinality="2147483647" required="false"
        description="Takes only the groups for these service ids."/>
    <AD id="genres" type="String" cardinality="2147483647" required="false"
        description="Takes only the groups for these genres."/>
    <AD id="providers" type="String" cardinality="2147483647" required="false"
        description="Takes only the groups for these operators."/>
    <AD id="evict" type="Boolean" default="true" required="false"
        description="Whether to delete what has expired."/>
    <AD id="commitSeconds" type="Long" default="600" min="0" max="86400" required="false"
        description="How long far-off programmes may wait before they are written to flash."/>
    <AD id="home" type="String" cardinality="2147483647" required="false"
        description="The terminal's own operators, for roaming rules. With 'none' it has none, and still obeys the rules. If it is not set, no rule applies."/>
    <AD id="visited" type="String" cardinality="2147483647" required="false"
        description="The other operators whose roaming rules count. By default all do. It needs home."/>
  </OCD>
  <Designate pid="org.airguide.guide">
    <Object ocdref="org.airguide.guide"/>
  </Designate>
</metatype:MetaData>
