<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.airguide</groupId>
    <artifactId>airguide</artifactId>
    <version>0.1.0</version>
    <relativePath>../../../pom.xml</relativePath>
  </parent>

  <artifactId>fec</artifactId>
  <description>Forward error correction schemes for ALC and FLUTE</description>

  <properties>
    <argLine>-XX:+UseSerialGC</argLine>
    <javadoc.of>org/airguide/fec/*.java</javadoc.of>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>fixtures</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
