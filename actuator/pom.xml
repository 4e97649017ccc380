<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>las</groupId>
    <artifactId>las-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>las-actuator</artifactId>
  <description>Subscribers to the speed topic</description>

  <dependencies>
    <dependency>
      <groupId>las</groupId>
      <artifactId>las-core</artifactId>
    </dependency>
    <dependency>
      <groupId>las</groupId>
      <artifactId>las-schemas</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-enforcer-plugin</artifactId>
        <executions>
          <execution>
            <id>module-rules</id>
            <goals>
              <goal>enforce</goal>
            </goals>
            <configuration>
              <rules>
                <bannedDependencies>
                  <message>This dependency breaks the module rules in docs/architecture.md.</message>
                  <excludes>
                    <exclude>las</exclude>
                    <exclude>org.apache.kafka:kafka-streams</exclude>
                  </excludes>
                  <includes>
                    <include>las:las-core</include>
                    <include>las:las-schemas</include>
                  </includes>
                </bannedDependencies>
              </rules>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
