<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.notification" name="Airguide notifications"
      description="Messages and emergency alerts.">
    <AD id="channels" type="String" cardinality="2147483647" required="false"
        ag:syntax="channel" ag:expected="udp:// or http(s):// addresses"
        description="The flows to receive, and the URLs to poll."/>
    <AD id="areas" type="String" cardinality="2147483647" required="false"
        ag:syntax="area" ag:expected="a SAME code such as 040143, an SGC code such as 3537001, or LATITUDE,LONGITUDE in degrees"
        description="Where the receiver is. An alert for any of them is shown. If one is wrong, no alert is held back for its area."/>
    <AD id="discover" type="Boolean" default="true" required="false"
        description="Whether to open the channels that guides name."/>
    <AD id="pollSeconds" type="Long" default="300" min="1" max="86400" required="false"
        description="The period of polling, where the guide gives none. A guide's is five seconds at least."/>
    <AD id="push" type="String" required="false"
        ag:syntax="flow" ag:expected="udp://address:port"
        description="An address of this device for pushed messages. Without it nothing is subscribed to."/>
    <AD id="subscribe" type="String" cardinality="2147483647" required="false"
        ag:syntax="url" ag:expected="http(s):// URLs"
        description="The URLs to subscribe at, beside those that guides name."/>
    <AD id="userId" type="String" default="anonymous" required="false"
        description="The UserID that each of those is told."/>
    <AD id="pushTypes" type="Long" cardinality="2147483647" default="1,2,3,64,65,201" min="0" max="255" required="false"
        description="The event types to ask for."/>
    <AD id="patienceSeconds" type="Long" default="30" min="0" max="3600" required="false"
        description="How long the broadcast has to bring a file."/>
    <AD id="inboxMessages" type="Long" default="200" min="1" max="2000" required="false"
        description="Past it, the oldest ordinary message goes, those that are read first."/>
    <AD id="limit.message.bytes" type="Long" default="65536" min="1024" max="262144" required="false"
        description="One message, once inflated. A table, a list or a CAP alert may have four times that."/>
    <AD id="limit.file.bytes" type="Long" default="16777216" min="0" max="4294967296" required="false"
        description="One file."/>
    <AD id="limit.files.bytes" type="Long" default="33554432" min="0" max="1099511627776" required="false"
        description="All files of emergencies, of other messages, and of auxiliary data, each."/>
  </OCD>
  <Designate pid="org.airguide.notification">
    <Object ocdref="org.airguide.notification"/>
  </Designate>
</metatype:MetaData>
