<?xml version="1.0" encoding="UTF-8"?>
<!-- Only the formatters. scripts/jvm compiles, with the Scala compiler of each Spark line. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>sparknode</groupId>
  <artifactId>format</artifactId>
  <version>0</version>
  <packaging>pom</packaging>
  <build>
    <directory>../../../.cache/spotless</directory>
    <plugins>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>2.43.0</version>
        <configuration>
          <java>
            <includes>
              <include>**/*.java</include>
            </includes>
            <googleJavaFormat>
              <version>1.22.0</version>
            </googleJavaFormat>
          </java>
          <scala>
            <includes>
              <include>**/*.scala</include>
            </includes>
            <scalafmt>
              <version>3.8.1</version>
              <file>.scalafmt.conf</file>
            </scalafmt>
          </scala>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
