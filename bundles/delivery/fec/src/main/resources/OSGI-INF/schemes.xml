<?xml version="1.0" encoding="UTF-8"?>
<!-- Written by hand, since annotations declare only one component for a class.
     The ranking lets a device's own scheme of the same ID win. -->
<components xmlns:scr="http://www.osgi.org/xmlns/scr/v1.4.0">
  <scr:component name="org.airguide.fec.0" init="1" configuration-policy="ignore">
    <property name="fec.encoding.id" type="Integer" value="0"/>
    <property name="service.ranking" type="Integer" value="-1"/>
    <service><provide interface="org.airguide.fec.FecScheme"/></service>
    <implementation class="org.airguide.fec.service.SchemeComponent"/>
  </scr:component>
  <scr:component name="org.airguide.fec.1" init="1" configuration-policy="ignore">
    <property name="fec.encoding.id" type="Integer" value="1"/>
    <property name="service.ranking" type="Integer" value="-1"/>
    <service><provide interface="org.airguide.fec.FecScheme"/></service>
    <implementation class="org.airguide.fec.service.SchemeComponent"/>
  </scr:component>
  <scr:component name="org.airguide.fec.2" init="1" configuration-policy="ignore">
    <property name="fec.encoding.id" type="Integer" value="2"/>
    <property name="service.ranking" type="Integer" value="-1"/>
    <service><provide interface="org.airguide.fec.FecScheme"/></service>
    <implementation class="org.airguide.fec.service.SchemeComponent"/>
  </scr:component>
  <scr:component name="org.airguide.fec.5" init="1" configuration-policy="ignore">
    <property name="fec.encoding.id" type="Integer" value="5"/>
    <property name="service.ranking" type="Integer" value="-1"/>
    <service><provide interface="org.airguide.fec.FecScheme"/></service>
    <implementation class="org.airguide.fec.service.SchemeComponent"/>
  </scr:component>
  <scr:component name="org.airguide.fec.6" init="1" configuration-policy="ignore">
    <property name="fec.encoding.id" type="Integer" value="6"/>
    <property name="service.ranking" type="Integer" value="-1"/>
    <service><provide interface="org.airguide.fec.FecScheme"/></service>
    <implementation class="org.airguide.fec.service.SchemeComponent"/>
  </scr:component>
  <scr:component name="org.airguide.fec.129" init="1" configuration-policy="ignore">
    <property name="fec.encoding.id" type="Integer" value="129"/>
    <property name="service.ranking" type="Integer" value="-1"/>
    <service><provide interface="org.airguide.fec.FecScheme"/></service>
    <implementation class="org.airguide.fec.service.SchemeComponent"/>
  </scr:component>
</components>
