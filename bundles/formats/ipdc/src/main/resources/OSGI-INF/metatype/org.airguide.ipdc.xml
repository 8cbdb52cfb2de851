<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.ipdc" name="Airguide DVB-IPDC"
      description="The DVB-IPDC ESG. The names with slashes are paths in its management object, in which you choose a name for each *.">
    <AD id="bootstrap" type="String" default="none" required="false"
        description="ipv4 follows 224.0.23.14:9214. A prefix such as ff05 follows ff05::12d.">
      <Option label="none" value="none"/>
      <Option label="ipv4" value="ipv4"/>
      <Option label="ff02" value="ff02"/>
      <Option label="ff04" value="ff04"/>
      <Option label="ff05" value="ff05"/>
      <Option label="ff08" value="ff08"/>
      <Option label="ff0e" value="ff0e"/>
    </AD>
    <AD id="providers" type="String" cardinality="2147483647" required="false"
        description="The ProviderURIs, names, numbers or ESG_URIs of the guides to take. By default all are."/>
    <AD id="age" type="Long" min="0" max="99" required="false"
        description="The highest parental rating of a guide to take."/>
    <AD id="dnsNetwork" type="String" required="false"
        ag:pattern="(?i)visited|\d{3}-\d{2,3}" ag:expected="visited, or a network such as 001-01"
        description="The network whose SRV records name an entry point. With 'visited' it is the host's present one."/>
    <AD id="discover" type="Boolean" default="true" required="false"
        description="Whether to use bootstrap, the management object and DNS at all."/>
    <AD id="tellLocation" type="Boolean" default="false" required="false"
        description="Whether queries say which network and cell the receiver is in."/>
    <AD id="repairAfterSeconds" type="Long" default="60" min="1" max="86400" required="false"
        description="How long the broadcast may bring nothing before it is repaired."/>
    <AD id="maxFragmentBytes" type="Long" default="1048576" min="1024" max="16777216" required="false"
        description="The largest fragment, once inflated."/>
    <AD id="maxObjectBytes" type="Long" default="67108864" min="1024" max="4294967296" required="false"
        description="The largest answer, and the most that a container's fragments inflate to."/>
    <AD id="TerminalInfo/IPDCOperators/*/IPDCKMSID" type="Long" min="0" max="65535" required="false"
        description="The home operator's key management system."/>
    <AD id="TerminalInfo/IPDCOperators/*/IPDCOperatorID" type="Long" min="0" max="65535" required="false"
        description="The home operator."/>
    <AD id="EntryPoints/*/BootstrapEntryPointURL" type="String" required="false"
        ag:syntax="url" ag:expected="an http(s):// URL"
        description="Where to ask for a bootstrap. Each entry point needs it."/>
    <AD id="EntryPoints/*/ActiveEntryPoint" type="Boolean" default="false" required="false"
        description="Whether to follow it, wherever the receiver is."/>
    <AD id="EntryPoints/*/HomeEntryPoint" type="Boolean" default="false" required="false"
        description="Whether to follow it where no other fits."/>
    <AD id="EntryPoints/*/ESG/ESG_URI" type="String" cardinality="2147483647" required="false"
        description="The guides to take from it."/>
    <AD id="EntryPoints/*/ESG/ProviderID" type="String" cardinality="2147483647" required="false"
        description="Or else the providers."/>
    <AD id="EntryPoints/*/DVBNetwork/PlatformID" type="Long" min="0" max="16777215" required="false"
        description="The IP platform that queries name."/>
    <AD id="EntryPoints/*/DVBNetwork/NetworkID" type="Long" min="0" max="65535" required="false"
        description="The DVB network that it is for."/>
    <AD id="EntryPoints/*/DVBNetwork/CellID" type="String" cardinality="2147483647" required="false"
        description="The DVB-H cells that it is for."/>
    <AD id="EntryPoints/*/Region/CountryCode" type="String" cardinality="2147483647" required="false"
        description="The countries that it is for."/>
    <AD id="EntryPoints/*/Region/GSM/MCC" type="String" cardinality="2147483647" required="false"
        description="The mobile country codes that it is for."/>
    <AD id="EntryPoints/*/Region/GSM/MNC" type="String" cardinality="2147483647" required="false"
        description="The mobile network codes that it is for."/>
    <AD id="EntryPoints/*/Region/GSM/LAC" type="String" cardinality="2147483647" required="false"
        description="The location areas that it is for."/>
    <AD id="EntryPoints/*/Region/WCDMA/MCC" type="String" cardinality="2147483647" required="false"
        description="The mobile country codes that it is for."/>
    <AD id="EntryPoints/*/Region/WCDMA/NID" type="String" cardinality="2147483647" required="false"
        description="The networks that it is for."/>
    <AD id="EntryPoints/*/Region/WCDMA/LAC" type="String" cardinality="2147483647" required="false"
        description="The location areas that it is for."/>
    <AD id="EntryPoints/*/Region/GPS/latitude" type="String" required="false"
        ag:pattern="[+-]?(\d{1,9}(\.\d*)?|\.\d+)([eE][+-]?\d)?" ag:expected="a decimal number"
        description="The centre of the circle that it is for."/>
    <AD id="EntryPoints/*/Region/GPS/longitude" type="String" required="false"
        ag:pattern="[+-]?(\d{1,9}(\.\d*)?|\.\d+)([eE][+-]?\d)?" ag:expected="a decimal number"
        description="The centre of that circle."/>
    <AD id="EntryPoints/*/Region/GPS/radius" type="String" required="false"
        ag:pattern="[+-]?(\d{1,9}(\.\d*)?|\.\d+)([eE][+-]?\d)?" ag:expected="a decimal number"
        description="The radius of that circle."/>
    <AD id="EntryPoints/*/Region/Description**" type="String" cardinality="2147483647" required="false"
        description="It is taken, and not used."/>
    <AD id="EntryPoints/*/BroadcastBearer**" type="String" cardinality="2147483647" required="false"
        description="It is taken, and not used."/>
    <AD id="EntryPoints/*/DVBNetwork/Tuning**" type="String" cardinality="2147483647" required="false"
        description="It is taken, and not used."/>
    <AD id="EntryPoints/*/RoamingIPDCOperators**" type="String" cardinality="2147483647" required="false"
        description="It is taken, and not used."/>
  </OCD>
  <Designate pid="org.airguide.ipdc">
    <Object ocdref="org.airguide.ipdc"/>
  </Designate>
</metatype:MetaData>
