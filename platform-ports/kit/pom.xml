<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.airguide</groupId>
    <artifactId>airguide</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>kit</artifactId>
  <description>Emulated tuners and modems, and the contracts that drivers must keep</description>

  <properties>
    <javadoc.of>**/*.java</javadoc.of>
    <jvm>${root}/.ci/namespace/bin/java</jvm>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>api</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>base</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>dvbh</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>atsc3</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>mbms</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>bcmcs</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>fixtures</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>ip</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>receiver</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>writers</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
