<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.oma" name="Airguide OMA BCAST"
      description="The OMA BCAST service guide.">
    <AD id="defaultEntryPoint" type="String" default="none" required="false"
        description="ipv4 follows OMA's 224.0.23.165:4090. A prefix such as ff05 follows the IPv6 group ff05::132.">
      <Option label="none" value="none"/>
      <Option label="ipv4" value="ipv4"/>
      <Option label="ff02" value="ff02"/>
      <Option label="ff04" value="ff04"/>
      <Option label="ff05" value="ff05"/>
      <Option label="ff08" value="ff08"/>
      <Option label="ff0e" value="ff0e"/>
    </AD>
    <AD id="layout" type="String" default="any" required="false"
        description="Forces one layout of the SGDU.">
      <Option label="any" value="any"/>
      <Option label="published" value="published"/>
      <Option label="draft" value="draft"/>
      <Option label="updates" value="updates"/>
    </AD>
    <AD id="maxFragmentBytes" type="Long" default="1048576" min="1024" max="16777216" required="false"
        description="The largest fragment."/>
    <AD id="maxObjectBytes" type="Long" default="67108864" min="1024" max="4294967296" required="false"
        description="The largest SGDU or SGDD, once inflated."/>
    <AD id="dnsDomain" type="String" required="false"
        ag:pattern="[\w.-]{1,230}" ag:expected="a domain's name"
        description="The domain whose SRV records name an entry point on the web."/>
    <AD id="patienceSeconds" type="Long" default="120" min="0" max="604800" required="false"
        description="How long the broadcast may bring nothing new before what is missing is fetched over HTTP."/>
    <AD id="refreshSeconds" type="Long" default="3600" min="60" max="604800" required="false"
        description="How long an HTTP answer holds, if it does not say."/>
    <AD id="fetchPictures" type="Boolean" default="true" required="false"
        description="Whether to fetch logos and pictures. The guide command turns it off unless it has --store."/>
  </OCD>
  <Designate pid="org.airguide.oma">
    <Object ocdref="org.airguide.oma"/>
  </Designate>
</metatype:MetaData>
