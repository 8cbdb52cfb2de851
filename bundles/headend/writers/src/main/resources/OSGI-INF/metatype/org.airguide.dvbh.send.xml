<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.dvbh.send" name="Airguide DVB-H sending"
      description="How the head-end writes a transport stream.">
    <AD id="mpeFec" type="String" default="1024" required="false"
        description="The rows of an MPE-FEC frame. --mpe-fec sets it.">
      <Option label="256" value="256"/>
      <Option label="512" value="512"/>
      <Option label="768" value="768"/>
      <Option label="1024" value="1024"/>
      <Option label="off" value="off"/>
    </AD>
    <AD id="fecColumns" type="Long" default="64" min="0" max="64" required="false"
        description="The parity columns. Fewer puncture the code."/>
    <AD id="timeSlicing" type="Boolean" default="true" required="false"
        description="Whether to send in bursts."/>
    <AD id="llcSnap" type="Boolean" default="false" required="false"
        description="Whether datagrams get an LLC/SNAP header."/>
    <AD id="rate" type="Long" default="5000" min="1000" max="100000" required="false"
        description="The stream's kbit/s."/>
    <AD id="cycleMillis" type="Long" default="1000" min="100" max="40000" required="false"
        description="The time between bursts. It is made longer if one burst would not fit."/>
    <AD id="platform" type="Long" default="16773121" min="0" max="16777215" required="false"
        description="The IP platform's id."/>
    <AD id="firstPid" type="Long" default="512" min="512" max="7936" required="false"
        description="The PID of the first address."/>
    <AD id="maxPids" type="Long" default="8" min="1" max="32" required="false"
        description="Further addresses share PIDs."/>
    <AD id="frequencies" type="Long" cardinality="2147483647" default="650000000" min="1000000" max="4000000000" required="false"
        description="The network's channels in hertz, 16 at most."/>
    <AD id="transportStream" type="Long" default="1" min="1" max="16" required="false"
        description="Which of them this stream is, from 1."/>
  </OCD>
  <Designate pid="org.airguide.dvbh.send">
    <Object ocdref="org.airguide.dvbh.send"/>
  </Designate>
</metatype:MetaData>
