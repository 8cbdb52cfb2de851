<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.interaction" name="Airguide interaction channel"
      description="The HTTP client that every bundle shares.">
    <AD id="online" type="Boolean" default="true" required="false"
        ag:essential="true"
        description="False makes no request at all."/>
    <AD id="budgetBytes" type="Long" default="16777216" min="0" max="1125899906842624" required="false"
        ag:essential="true"
        description="The day's data budget. --budget sets it in MiB. The workstation profile raises it to 1 TiB."/>
    <AD id="folder" type="String" required="false"
        ag:syntax="path" ag:expected="a path"
        description="Keeps the day's count, and takes long answers. By default it is 'http' in the unit's data folder."/>
    <AD id="allow" type="String" cardinality="2147483647" required="false"
        ag:syntax="range" ag:expected="host names, addresses or ranges"
        description="The private hosts that untrusted URLs may reach, as in 10.0.0.0/8. --allow sets it."/>
    <AD id="followRecordings" type="Boolean" default="false" required="false"
        description="Whether to use the URLs in recordings and folders. --follow-urls sets it."/>
    <AD id="proxy" type="String" required="false"
        ag:pattern="(?i)none|(http://)?([\w.-]+|\[[\p{XDigit}:.]+\]):\d{1,5}/?" ag:expected="host:port or none" ag:essential="true"
        description="By default it is Java's own."/>
    <AD id="proxyLogin" type="Password" required="false" ag:essential="true"
        description="user:password, for the proxy."/>
    <AD id="proxyLoginFile" type="String" required="false"
        ag:syntax="path" ag:expected="a path" ag:essential="true"
        description="A file that holds proxyLogin."/>
    <AD id="certificates" type="String" required="false"
        ag:syntax="path" ag:expected="a path" ag:essential="true"
        description="A PEM file of the only authorities to accept. By default they are Java's own."/>
    <AD id="nameServers" type="String" cardinality="2147483647" required="false"
        ag:syntax="socket" ag:expected="address[:port]" ag:essential="true"
        description="The servers for SRV records. By default they are the system's."/>
    <AD id="timeoutMillis" type="Long" default="30000" min="10" max="3600000" required="false"
        description="The longest wait for a server."/>
    <AD id="backOffMillis" type="Long" default="2000" min="1" max="3600000" required="false"
        description="The first wait between attempts."/>
    <AD id="repairAfterSeconds" type="Long" default="60" min="0" max="604800" required="false"
        description="How long a session may bring nothing before its files are repaired. It is shorter than the guide's patience, since symbols cost less than fragments."/>
  </OCD>
  <Designate pid="org.airguide.interaction">
    <Object ocdref="org.airguide.interaction"/>
  </Designate>
</metatype:MetaData>
