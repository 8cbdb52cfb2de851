<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.mqtt" name="Airguide MQTT"
      description="One link to a broker. For more, name each org.airguide.mqtt~NAME. Without settings it does not run.">
    <AD id="broker" type="String"
        ag:pattern="(?i)(mqtt|tcp|mqtts|ssl|tls)://(\[[\p{XDigit}:.]+\]|[a-z0-9.-]+)(:\d{1,5})?/?" ag:expected="mqtt://host[:port] or mqtts://host[:port]"
        description="The port is 1883, or 8883 with TLS. tcp:// and ssl:// mean the same."/>
    <AD id="unit" type="String" required="false"
        ag:pattern="(?s)(?!all$).{1,128}" ag:expected="a name of up to 128 characters, other than 'all'" ag:essential="true"
        description="The unit's name in topics. By default it is the name that updates use."/>
    <AD id="clientId" type="String" required="false"
        description="By default it is airguide-UNIT."/>
    <AD id="user" type="String" required="false"
        ag:essential="true"
        description="The name to log in with."/>
    <AD id="password" type="Password" required="false"
        ag:essential="true"
        description="Its password."/>
    <AD id="passwordFile" type="String" required="false"
        ag:syntax="path" ag:expected="a path" ag:essential="true"
        description="A file that holds the password."/>
    <AD id="trust" type="String" required="false"
        ag:syntax="path" ag:expected="a path" ag:essential="true"
        description="The authorities' certificates, in PEM or DER. By default they are Java's own. The broker's name is always checked."/>
    <AD id="certificate" type="String" required="false"
        ag:syntax="path" ag:expected="a path" ag:essential="true"
        description="The unit's chain in PEM, which may hold its key too; or a PKCS #12 file."/>
    <AD id="key" type="String" required="false"
        ag:syntax="path" ag:expected="a path" ag:essential="true"
        description="The unit's key in PEM: PKCS #8, PKCS #1 or SEC 1, unencrypted."/>
    <AD id="keyPassword" type="Password" required="false"
        ag:essential="true"
        description="The password of a PKCS #12 file."/>
    <AD id="keyPasswordFile" type="String" required="false"
        ag:syntax="path" ag:expected="a path" ag:essential="true"
        description="A file that holds that password."/>
    <AD id="publish" type="String" cardinality="2147483647" default="notifications,now,health,release" required="false"
        ag:essential="true"
        description="What to tell the broker.">
      <Option label="notifications" value="notifications"/>
      <Option label="now" value="now"/>
      <Option label="health" value="health"/>
      <Option label="release" value="release"/>
    </AD>
    <AD id="take" type="String" cardinality="2147483647" default="push,commands" required="false"
        ag:essential="true"
        description="What to take from the broker.">
      <Option label="push" value="push"/>
      <Option label="commands" value="commands"/>
    </AD>
    <AD id="vouchFor" type="String" cardinality="2147483647" required="false"
        description="The push topics whose messages count as verified. Name one only if the broker lets no unit publish there. It needs TLS, or a broker on loopback.">
      <Option label="unit" value="unit"/>
      <Option label="all" value="all"/>
    </AD>
    <AD id="languages" type="String" cardinality="2147483647" required="false"
        description="The languages of names and titles, best first."/>
    <AD id="healthSeconds" type="Long" default="60" min="1" max="86400" required="false"
        description="The time between two reports of health."/>
    <AD id="keepAliveSeconds" type="Long" default="60" min="1" max="65535" required="false"
        description="MQTT's keep-alive time."/>
    <AD id="retrySeconds" type="Long" default="60" min="1" max="86400" required="false"
        description="The longest wait between attempts to connect."/>
    <AD id="queueMessages" type="Long" default="1000" min="1" max="10000" required="false"
        description="The messages that may wait for the broker."/>
    <AD id="queueBytes" type="Long" default="4194304" min="1024" max="1073741824" required="false"
        description="The bytes that may wait."/>
  </OCD>
  <Designate factoryPid="org.airguide.mqtt">
    <Object ocdref="org.airguide.mqtt"/>
  </Designate>
</metatype:MetaData>
