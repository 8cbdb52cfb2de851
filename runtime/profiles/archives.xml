<?xml version="1.0" encoding="UTF-8"?>
<!-- Packs the release folders into archives that run anywhere, and gathers a repository of bundles. -->
<project default="archives">
  <property name="releases" location="${project.build.directory}/release"/>
  <property name="archives" location="${project.build.directory}/archive"/>
  <property name="packing" location="${project.build.directory}/packing"/>

  <target name="archives">
    <delete dir="${archives}"/>
    <delete dir="${packing}"/>
    <device-lists/>
    <archive profile="workstation" release="workstation" architecture="any" addons=""/>
    <devices architecture="x86_64"/>
    <devices architecture="aarch64"/>
    <devices architecture="armv7"/>
    <web/>
    <karaf/>

    <delete dir="${project.build.directory}/repository"/>
    <copy todir="${project.build.directory}/repository">
      <fileset dir="${releases}/workstation/bundles"/>
    </copy>
  </target>

  <!-- For `release publish`: each device release as a list that points at the workstation's jars. -->
  <macrodef name="device-lists">
    <sequential>
      <copy todir="${packing}">
        <fileset dir="${releases}" includes="car*/bundles.list car*/config.json settop*/bundles.list settop*/config.json car-*/bundles/sqlite-*"/>
      </copy>
      <replace dir="${packing}" includes="*/bundles.list" token=" bundles/" value=" ../workstation/bundles/"/>
      <own-sqlite architecture="x86_64"/>
      <own-sqlite architecture="aarch64"/>
      <own-sqlite architecture="armv7"/>
    </sequential>
  </macrodef>

  <macrodef name="own-sqlite">
    <attribute name="architecture"/>
    <sequential>
      <replace dir="${packing}" includes="*-@{architecture}/bundles.list"
          token="workstation/bundles/sqlite-" value="car-@{architecture}/bundles/sqlite-"/>
    </sequential>
  </macrodef>

  <!-- A Karaf archive: a Maven repository of the features' jars. Karaf brings Config Admin. -->
  <macrodef name="karaf">
    <sequential>
      <karaf-feature release="car" property="car"/>
      <karaf-feature release="web" property="web"/>
      <property name="features" location="${packing}/repository/org/airguide/features/${project.version}/features-${project.version}-features.xml"/>
      <copy file="features.xml" tofile="${features}" encoding="UTF-8">
        <filterset>
          <filter token="VERSION" value="${project.version}"/>
          <filter token="CAR" value="${car}"/>
          <filter token="WEB" value="${web}"/>
        </filterset>
      </copy>
      <bill name="airguide-karaf"/>
      <zip destfile="${archives}/any/airguide-${project.version}.kar" filesonly="true"
          modificationtime="01/01/2020 12:00:00 PM" encoding="UTF-8" zip64Mode="never">
        <sort><fileset dir="${packing}"/></sort>
      </zip>
      <copy file="${features}" tofile="${archives}/any/airguide-${project.version}-features.xml"/>
      <delete dir="${packing}"/>
    </sequential>
  </macrodef>

  <!-- From a jar's name to its path in a Maven repository. A jar that matches none is left out. -->
  <firstmatchmapper id="maven-path">
    <regexpmapper from="^org\.airguide\.(.*)-(.*)\.jar$$" to="org/airguide/\1/\2/\1-\2.jar"/>
    <regexpmapper from="^(jetty-.*)-(.*)\.jar$$" to="org/eclipse/jetty/\1/\2/\0"/>
    <regexpmapper from="^(.*\.(?:servlet-api|scr|cm\.json))-(.*)\.jar$$" to="org/apache/felix/\1/\2/\0"/>
    <regexpmapper from="^(org\.osgi\..*)-(.*)\.jar$$" to="org/osgi/\1/\2/\0"/>
    <regexpmapper from="^(.*\.mqttv3)-(.*)\.jar$$" to="org/eclipse/paho/\1/\2/\0"/>
    <regexpmapper from="^(jakarta\.json)-(.*)\.jar$$" to="org/glassfish/\1/\2/\0"/>
    <regexpmapper from="^(sqlite-jdbc)-(.*)\.jar$$" to="org/xerial/\1/\2/\0"/>
  </firstmatchmapper>

  <macrodef name="karaf-feature">
    <attribute name="release"/>
    <attribute name="property"/>
    <sequential>
      <copy todir="${packing}/repository">
        <!-- Under a library's Maven name goes the jar that its makers published. -->
        <fileset dir="${project.build.directory}/untrimmed/@{release}/bundles"/>
        <mapper refid="maven-path"/>
      </copy>
      <pathconvert property="@{property}" pathsep="">
        <sort><fileset dir="${releases}/@{release}/bundles" excludes="org.apache.felix.config*"/></sort>
        <chainedmapper>
          <flattenmapper/>
          <mapper refid="maven-path"/>
          <regexpmapper from="^(.*)/([^/]*)/([^/]*)/[^/]*$$" to="\1|\2|\3"/>
          <filtermapper><replacestring from="/" to="."/><replacestring from="|" to="/"/></filtermapper>
          <firstmatchmapper>
            <globmapper from="org.airguide/*" to="    &lt;bundle>mvn:org.airguide/*&lt;/bundle>${line.separator}"/>
            <!-- Installed only if Karaf has nothing that serves. -->
            <globmapper from="*" to="    &lt;bundle dependency=&quot;true&quot;>mvn:*&lt;/bundle>${line.separator}"/>
          </firstmatchmapper>
        </chainedmapper>
      </pathconvert>
    </sequential>
  </macrodef>

  <macrodef name="bill">
    <attribute name="name"/>
    <attribute name="folder" default="${packing}"/>
    <sequential>
      <java classname="org.airguide.bom.BillOfMaterials" classpath="${libraries}" fork="true" failonerror="true">
        <jvmarg value="-XX:TieredStopAtLevel=1"/>
        <arg value="@{name}"/>
        <arg value="${project.version}"/>
        <arg file="@{folder}"/>
        <arg file="${repository}"/>
        <arg value="${libraries}"/>
      </java>
    </sequential>
  </macrodef>

  <macrodef name="devices">
    <attribute name="architecture"/>
    <sequential>
      <archive profile="settop" release="settop-@{architecture}" architecture="@{architecture}" addons="commands/**"/>
      <archive profile="car" release="car-@{architecture}" architecture="@{architecture}" addons="commands/**"/>
    </sequential>
  </macrodef>

  <macrodef name="archive">
    <attribute name="profile"/>
    <attribute name="release"/>
    <attribute name="architecture"/>
    <attribute name="addons"/>
    <sequential>
      <local name="name"/>
      <property name="name" value="airguide-@{profile}-${project.version}"/>
      <copy todir="${packing}">
        <fileset dir="${releases}" includes="@{release}/** @{addons}"/>
        <fileset file="${root}/airguide"/>
      </copy>
      <copy todir="${packing}" encoding="UTF-8">
        <fileset dir="archive"/>
        <filterset>
          <filter token="RELEASE" value="@{release}"/>
          <filter token="VERSION" value="${project.version}"/>
        </filterset>
      </copy>
      <bill name="airguide-@{release}"/>
      <pack name="${name}" architecture="@{architecture}"/>
    </sequential>
  </macrodef>

  <!-- All of it lies in its own folder, so it replaces no file of the device's archive that it is unpacked over. -->
  <macrodef name="web">
    <sequential>
      <copy todir="${packing}/web"><fileset dir="${releases}/web"/></copy>
      <copy file="web/README.md" todir="${packing}/web" encoding="UTF-8">
        <filterset><filter token="VERSION" value="${project.version}"/></filterset>
      </copy>
      <bill name="airguide-web" folder="${packing}/web"/>
      <pack name="airguide-web-${project.version}" architecture="any"/>
    </sequential>
  </macrodef>

  <macrodef name="pack">
    <attribute name="name"/>
    <attribute name="architecture"/>
    <sequential>
      <!-- The same bytes from every build: one time, one order, no owner, and no folder entries. -->
      <touch millis="1577880000000"><fileset dir="${packing}"/></touch>
      <mkdir dir="${archives}/@{architecture}"/>
      <tar destfile="${archives}/@{architecture}/@{name}.tar.gz" compression="gzip" longfile="gnu">
        <tarfileset dir="${packing}" includes="airguide" prefix="@{name}" filemode="755"/>
        <mappedresources>
          <sort><fileset dir="${packing}" excludes="airguide"/></sort>
          <globmapper from="*" to="@{name}/*"/>
        </mappedresources>
      </tar>
      <delete dir="${packing}"/>
    </sequential>
  </macrodef>
</project>
