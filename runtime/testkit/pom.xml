<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.airguide</groupId>
    <artifactId>airguide</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>testkit</artifactId>
  <description>A receiver for tests and benchmarks. It also runs the modules' tests that need one.</description>

  <properties>
    <jvm>${root}/.ci/namespace/bin/java</jvm>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>embedded</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>writers</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>analyser</artifactId>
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
      <artifactId>kit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>mqtt</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.airguide</groupId>
      <artifactId>xmltv</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <testResources>
      <testResource>
        <directory>${root}/bundles/services/notification/src/it/resources</directory>
      </testResource>
    </testResources>
    <plugins>
      <!-- The receiver is made of these modules, so Maven cannot build it before their own tests. -->
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>add-test-source</goal>
            </goals>
            <configuration>
              <sources>
                <source>${root}/bundles/formats/ipdc/src/it/java</source>
                <source>${root}/bundles/formats/oma/src/it/java</source>
                <source>${root}/bundles/formats/tables/src/it/java</source>
                <source>${root}/bundles/guide/guide/src/it/java</source>
                <source>${root}/bundles/headend/headend/src/it/java</source>
                <source>${root}/bundles/headend/writers/src/it/java</source>
                <source>${root}/bundles/services/analyser/src/it/java</source>
                <source>${root}/bundles/services/interactivity/src/it/java</source>
                <source>${root}/bundles/services/mqtt/src/it/java</source>
                <source>${root}/bundles/services/notification/src/it/java</source>
                <source>${root}/bundles/services/xmltv/src/it/java</source>
                <source>${root}/platform-ports/kit/src/it/java</source>
              </sources>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
