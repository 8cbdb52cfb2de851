<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.airguide</groupId>
    <artifactId>airguide</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>soak</artifactId>
  <description>The receiving stack on a simulated clock, under endurance, power cuts and hostile input</description>

  <properties>
    <jvm>${root}/.ci/namespace/bin/java</jvm>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>profiles</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <exclusions>
        <exclusion>
          <groupId>org.slf4j</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>testkit</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>fixtures</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.code-intelligence</groupId>
      <artifactId>jazzer</artifactId>
      <version>0.30.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <reuseForks>false</reuseForks>
        </configuration>
        <executions>
          <!-- A JVM for each class, with the heap of a device that takes the large guide. -->
          <execution>
            <id>default-test</id>
            <configuration>
              <excludedGroups>head-end</excludedGroups>
              <argLine>-Xmx32m -XX:+UseSerialGC -XX:TieredStopAtLevel=1</argLine>
            </configuration>
          </execution>
          <!-- These share their heap with a head-end that sends a guide of some size. -->
          <execution>
            <id>head-end</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <groups>head-end</groups>
              <argLine>-Xmx256m -XX:+UseSerialGC -XX:TieredStopAtLevel=1</argLine>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
