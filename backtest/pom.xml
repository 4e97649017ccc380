<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>las</groupId>
    <artifactId>las-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>las-backtest</artifactId>
  <description>Studies of policies on traces, the paper's experiments, and their reports</description>

  <dependencies>
    <dependency>
      <groupId>las</groupId>
      <artifactId>las-traces</artifactId>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>uplot</artifactId>
      <version>1.6.30</version>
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
                    <exclude>org.apache.kafka</exclude>
                    <exclude>org.apache.avro</exclude>
                  </excludes>
                  <includes>
                    <include>las:las-core</include>
                    <include>las:las-traces</include>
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
