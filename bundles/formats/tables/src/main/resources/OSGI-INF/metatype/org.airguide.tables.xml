<?xml version="1.0" encoding="UTF-8"?>
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0" xmlns:ag="urn:airguide:settings:1">
  <OCD id="org.airguide.tables" name="Airguide broadcast tables"
      description="The guides in DVB's and ATSC 1.0's tables.">
    <AD id="characterTable" type="String" cardinality="2147483647" required="false"
        description="The character table of DVB texts that name none, such as ISO-8859-9, or for one original network 0x0001:ISO-8859-9. By default it is the standard's, ISO-6937."/>
  </OCD>
  <Designate pid="org.airguide.tables">
    <Object ocdref="org.airguide.tables"/>
  </Designate>
</metatype:MetaData>
