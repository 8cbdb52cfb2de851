<?xml version="1.0" encoding="UTF-8"?>
<!-- Turns the bundles that bnd exported for each profile into a folder that the launcher runs. -->
<project default="releases">
  <property name="releases" location="${project.build.directory}/release"/>
  <!-- A zip file holds local time, and Ant reads only this form as local. -->
  <property name="packed" value="01/01/2020 12:00:00 PM"/>

  <!-- The start levels. The rest of Airguide is at 2, and the rest of the world at 1. -->
  <patternset id="commands" includes="org.airguide.cli-* org.airguide.settings-*"/>
  <patternset id="guide" includes="org.airguide.store-* org.airguide.guide-* org.airguide.oma-* org.airguide.ipdc-* org.airguide.viewer-* org.airguide.notification-* org.airguide.interactivity-* org.airguide.mqtt-*"/>
  <patternset id="web" includes="org.airguide.web-*"/>
  <patternset id="shell" includes="org.apache.felix.gogo.*"/>

  <target name="releases">
    <delete dir="${releases}"/>
    <release name="settop"/>
    <release name="car"/>
    <release name="workstation"/>
    <one-shot/>
    <add-on name="commands"/>
    <add-on name="web"/>
    <add-on name="xmltv"/>
    <trim/>
    <architecture name="x86_64"/>
    <architecture name="aarch64"/>
    <architecture name="armv7"/>
    <touch file="${releases}/built"/>
  </target>

  <!--
    Makes the devices' jars smaller, with SQLite's library for one kind of Linux machine in place of twenty.
    The workstation gets the same bytes, since it publishes the devices' releases from its own jars.
  -->
  <macrodef name="trim">
    <sequential>
      <delete dir="${project.build.directory}/untrimmed"/>
      <copy todir="${project.build.directory}/untrimmed">
        <fileset dir="${releases}" includes="car/bundles/* web/bundles/*"/>
      </copy>
      <own-sqlite name="x86_64"/>
      <own-sqlite name="aarch64"/>
      <own-sqlite name="armv7"/>
      <java classname="org.airguide.trim.JarTrimmer" fork="true" failonerror="true"
          classpath="${org.airguide:trim:jar}:${org.airguide:base:jar}:${org.ow2.asm:asm:jar}">
        <jvmarg value="-XX:TieredStopAtLevel=1"/>
        <arg pathref="trimmed"/>
      </java>
      <copy todir="${releases}/settop" overwrite="true">
        <fileset dir="${releases}/car" includes="**/*.jar"><present targetdir="${releases}/settop"/></fileset>
      </copy>
      <copy todir="${releases}/workstation" overwrite="true">
        <fileset dir="${releases}/car" includes="**/*.jar"/>
      </copy>
    </sequential>
  </macrodef>

  <basename property="sqlite" file="${org.xerial:sqlite-jdbc:jar}"/>
  <path id="trimmed"><fileset dir="${releases}" includes="car*/**/*.jar" excludes="car/bundles/${sqlite}"/></path>

  <macrodef name="own-sqlite">
    <attribute name="name"/>
    <sequential>
      <mkdir dir="${releases}/car-@{name}/bundles"/>
      <zip destfile="${releases}/car-@{name}/bundles/${sqlite}" compress="false" encoding="UTF-8" zip64Mode="never">
        <zipfileset src="${org.xerial:sqlite-jdbc:jar}" excludes="org/sqlite/native/**"/>
        <zipfileset src="${org.xerial:sqlite-jdbc:jar}" includes="org/sqlite/native/Linux/@{name}/*"/>
      </zip>
    </sequential>
  </macrodef>

  <!-- The device profiles for one kind of Linux machine. -->
  <macrodef name="architecture">
    <attribute name="name"/>
    <sequential>
      <copy todir="${releases}/settop-@{name}"><fileset dir="${releases}/settop" excludes="bundles/${sqlite}"/></copy>
      <copy todir="${releases}/car-@{name}"><fileset dir="${releases}/car" excludes="bundles/${sqlite}"/></copy>
      <copy file="${releases}/car-@{name}/bundles/${sqlite}" todir="${releases}/settop-@{name}/bundles"/>
    </sequential>
  </macrodef>

  <macrodef name="release">
    <attribute name="name"/>
    <sequential>
      <bundles name="@{name}"/>
      <!-- Packed anew, since the jar's own file modes follow the builder's umask. -->
      <zip destfile="${releases}/@{name}/launcher.jar" filesonly="true"
          modificationtime="${packed}" encoding="UTF-8" zip64Mode="never">
        <zipfileset src="${org.airguide:launcher:jar}" filemode="644"/>
      </zip>
      <copy file="${org.apache.felix:org.apache.felix.framework:jar}"
          tofile="${releases}/@{name}/framework.jar"/>
      <copy file="${root}/bnd/@{name}.json" tofile="${releases}/@{name}/config.json"/>
    </sequential>
  </macrodef>

  <!-- For a command that needs no framework: the embedded receiver, with the bundles as its class path. -->
  <macrodef name="one-shot">
    <sequential>
      <manifestclasspath property="plain" jarfile="${releases}/workstation/oneshot.jar">
        <classpath>
          <filelist dir="${releases}/workstation" files="launcher.jar"/>
          <sort>
            <fileset dir="${releases}/workstation/bundles"
                excludes="*.web-* *mqtt* *.gogo.* *.scr-* *.config* *.component-* *.promise-*"/>
          </sort>
        </classpath>
      </manifestclasspath>
      <jar destfile="${releases}/workstation/oneshot.jar" filesonly="true"
          modificationtime="${packed}" encoding="UTF-8" zip64Mode="never">
        <manifest>
          <attribute name="Created-By" value="Airguide"/>
          <attribute name="Main-Class" value="org.airguide.oneshot.OneShot"/>
          <attribute name="Class-Path" value="${plain}"/>
          <attribute name="Implementation-Version" value="${project.version}"/>
          <attribute name="Enable-Native-Access" value="ALL-UNNAMED"/>
        </manifest>
        <zipfileset src="${org.airguide:oneshot:jar}" includes="org/**" filemode="644"/>
        <zipfileset src="${org.airguide:embedded:jar}" includes="org/airguide/embedded/internal/**" filemode="644"/>
        <zipfileset file="${releases}/workstation/bundles.list" filemode="644"/>
      </jar>
    </sequential>
  </macrodef>

  <!-- Only what the smallest device profile lacks. -->
  <macrodef name="add-on">
    <attribute name="name"/>
    <sequential>
      <bundles name="@{name}">
        <delete>
          <fileset dir="${project.build.directory}/export/@{name}"><present targetdir="${releases}/settop/bundles"/></fileset>
        </delete>
      </bundles>
    </sequential>
  </macrodef>

  <macrodef name="bundles">
    <attribute name="name"/>
    <element name="first" implicit="true" optional="true"/>
    <sequential>
      <!-- A module that came from the local repository, and not the reactor, lacks the prefix. -->
      <move todir="${project.build.directory}/export/@{name}">
        <fileset dir="${project.build.directory}/export/@{name}"/>
        <regexpmapper from="^[a-z0-9]+-${project.version}\.jar$$" to="org.airguide.\0"/>
      </move>
      <first/>
      <echo file="${releases}/@{name}/bundles.list" message="airguide-bundles 1${line.separator}"/>
      <level of="@{name}" number="1">
        <exclude name="org.airguide.*"/>
        <exclude name="org.apache.felix.gogo.*"/>
      </level>
      <level of="@{name}" number="1"><patternset refid="commands"/></level>
      <level of="@{name}" number="5"><patternset refid="shell"/></level>
      <level of="@{name}" number="4"><patternset refid="web"/></level>
      <level of="@{name}" number="3"><patternset refid="guide"/></level>
      <level of="@{name}" number="2"/>
    </sequential>
  </macrodef>

  <!-- Moves the matching bundles into the release and lists them, so each gets one level. -->
  <macrodef name="level">
    <attribute name="of"/>
    <attribute name="number"/>
    <element name="patterns" implicit="true" optional="true"/>
    <sequential>
      <local name="lines"/>
      <fileset id="chosen" dir="${project.build.directory}/export/@{of}"><patterns/></fileset>
      <pathconvert property="lines" pathsep="">
        <sort><fileset refid="chosen"/></sort>
        <chainedmapper>
          <flattenmapper/>
          <globmapper from="*" to="@{number} bundles/*${line.separator}"/>
        </chainedmapper>
      </pathconvert>
      <concat destfile="${releases}/@{of}/bundles.list" append="true">${lines}</concat>
      <move todir="${releases}/@{of}/bundles" includeemptydirs="false">
        <fileset refid="chosen"/>
      </move>
    </sequential>
  </macrodef>
</project>
