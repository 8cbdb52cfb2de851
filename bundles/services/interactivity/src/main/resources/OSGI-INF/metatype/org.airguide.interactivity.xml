<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.interactivity" name="Airguide interactivity"
      description="Votes, quizzes and other prompts.">
    <AD id="userId" type="String" required="false"
        description="What the user's placeholder stands for."/>
    <AD id="deviceId" type="String" required="false"
        description="What the device's placeholder stands for."/>
    <AD id="preListen" type="Boolean" default="true" required="false"
        description="Whether to heed preListenIndicator."/>
    <AD id="patienceSeconds" type="Long" default="10" min="0" max="3600" required="false"
        description="How long the broadcast has to bring a file."/>
    <AD id="limit.set.bytes" type="Long" default="8388608" min="0" max="4294967296" required="false"
        description="One set of media, once inflated."/>
    <AD id="limit.media.bytes" type="Long" default="33554432" min="0" max="1099511627776" required="false"
        description="All sets of media. It may not be less than one set."/>
  </OCD>
  <Designate pid="org.airguide.interactivity">
    <Object ocdref="org.airguide.interactivity"/>
  </Designate>
</metatype:MetaData>
