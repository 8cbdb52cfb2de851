<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.receiver" name="Airguide receiver"
      description="The limits of file reception. A change restarts the receiver.">
    <AD id="spool" type="String" required="false"
        ag:syntax="path" ag:expected="a path"
        description="The folder in which large objects wait while they arrive. By default it is temporary."/>
    <AD id="limit.object.bytes" type="Long" default="4294967296" min="1" required="false"
        description="The largest object, as sent and as delivered."/>
    <AD id="limit.inflated.bytes" type="Long" default="67108864" min="1" required="false"
        description="The largest FDT, and the most that an object with no Content-Length may inflate to."/>
    <AD id="limit.memory.bytes" type="Long" default="4194304" min="65536" required="false"
        description="The heap for objects' bytes. What does not fit is spooled."/>
    <AD id="limit.spool.bytes" type="Long" default="268435456" min="0" required="false"
        description="All spooled bytes. The workstation profile raises it to 8 GiB."/>
    <AD id="limit.sessions" type="Long" default="256" min="1" max="2147483647" required="false"
        description="The open sessions."/>
    <AD id="limit.objects" type="Long" default="20000" min="2" max="2147483647" required="false"
        description="The objects and FDT Instances on record, finished ones included, and the files in one FDT."/>
    <AD id="asSent" type="Boolean" default="false" required="false"
        description="Whether objects keep their content encoding and their wrapping, for an engineer to look at. No guide can be read then."/>
  </OCD>
  <Designate pid="org.airguide.receiver">
    <Object ocdref="org.airguide.receiver"/>
  </Designate>
</metatype:MetaData>
