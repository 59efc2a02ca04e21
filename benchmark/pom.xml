<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.cellbench</groupId>
    <artifactId>cellbench-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>cellbench-benchmark</artifactId>
  <description>The benchmark, which runs from a checkout and is in no release</description>

  <dependencies>
    <dependency>
      <groupId>org.cellbench</groupId>
      <artifactId>cellbench-cli</artifactId>
    </dependency>
    <!-- The PostgreSQL driver's annotations; without them javac warns. -->
    <dependency>
      <groupId>org.checkerframework</groupId>
      <artifactId>checker-qual</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>cellbench-benchmark</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <!-- The checkout's script takes this jar's date as the date of the whole build. -->
          <forceCreation>true</forceCreation>
          <archive>
            <manifest>
              <mainClass>org.cellbench.benchmark.Benchmark</mainClass>
            </manifest>
            <manifestEntries>
              <!-- The jar that is measured also brings every library that the benchmark needs. -->
              <Class-Path>../../cli/target/cellbench.jar</Class-Path>
              <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
