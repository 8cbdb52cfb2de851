<?xml version="1.0" encoding="UTF-8"?>
<!-- Packs the release folders into archives that run anywhere, and gathers a repository of bundles. -->
<project default="archives">
  <property name="releases" location="${project.build.directory}/release"/>
  <property name="archives" location="${project.build.directory}/archive"/>
  <property name="packing" location="${project.build.directory}/packing"/>

  <target name="archives">
    <delete dir="${archives}"/>
    <delete dir="${packing}"/>
    <archive profile="workstation" release="workstation" architecture="any" addons=""/>
    <devices architecture="x86_64"/>
    <devices architecture="aarch64"/>
    <devices architecture="armv7"/>

    <delete dir="${project.build.directory}/repository"/>
    <copy todir="${project.build.directory}/repository">
      <fileset dir="${releases}/workstation/bundles"/>
    </copy>
  </target>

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
        <filterset><filter token="RELEASE" value="@{release}"/></filterset>
      </copy>
      <java classname="org.airguide.bom.BillOfMaterials" classpath="${libraries}" fork="true" failonerror="true">
        <jvmarg value="-XX:TieredStopAtLevel=1"/>
        <arg value="airguide-@{release}"/>
        <arg value="${project.version}"/>
        <arg file="${packing}"/>
        <arg file="${repository}"/>
        <arg value="${libraries}"/>
      </java>

      <!-- The same bytes from every build: one time, one order, no owner, and no folder entries. -->
      <touch millis="1577880000000"><fileset dir="${packing}"/></touch>
      <mkdir dir="${archives}/@{architecture}"/>
      <tar destfile="${archives}/@{architecture}/${name}.tar.gz" compression="gzip" longfile="gnu">
        <tarfileset dir="${packing}" includes="airguide" prefix="${name}" filemode="755"/>
        <mappedresources>
          <sort><fileset dir="${packing}" excludes="airguide"/></sort>
          <globmapper from="*" to="${name}/*"/>
        </mappedresources>
      </tar>
      <delete dir="${packing}"/>
    </sequential>
  </macrodef>
</project>
