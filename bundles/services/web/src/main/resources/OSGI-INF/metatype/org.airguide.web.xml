<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.web" name="Airguide web guide"
      description="The web guide and its API. Without settings it does not run.">
    <AD id="port" type="Long" min="0" max="65535"
        description="Where it listens. 0 is any free port. --web sets it."/>
    <AD id="address" type="String" default="127.0.0.1" required="false"
        ag:essential="true"
        description="The address to listen on. Any but loopback needs a token."/>
    <AD id="tokenFile" type="String" required="false"
        ag:syntax="path" ag:expected="a path" ag:essential="true"
        description="A file with a token of 16 characters or more, which every request must show. --token-file sets it."/>
    <AD id="hosts" type="String" cardinality="2147483647" required="false"
        description="The host names that it answers to, besides localhost and numeric addresses. --web-host sets it."/>
    <AD id="remotePictures" type="Boolean" default="false" required="false"
        description="Whether to show logos and pictures that are on the Internet. A recording needs --follow-urls too. --remote-pictures sets it."/>
  </OCD>
  <Designate pid="org.airguide.web">
    <Object ocdref="org.airguide.web"/>
  </Designate>
</metatype:MetaData>
