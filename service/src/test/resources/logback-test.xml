<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{HH:mm:ss} %-5level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>
  <logger name="org.cellbench" level="INFO"/>
  <!-- These report, at length, what a caller has already been told in a reply. -->
  <logger name="org.apache.poi" level="OFF"/>
  <logger name="org.hibernate.orm.jdbc.error" level="OFF"/>
  <logger name="org.springframework.boot.SpringApplication" level="OFF"/>
  <logger name="org.springframework.boot.web.server.servlet.context" level="ERROR"/>
  <logger name="org.springframework.web.servlet.mvc" level="ERROR"/>
  <logger name="org.springframework.web.servlet.PageNotFound" level="ERROR"/>
  <!-- One line for each connection that an outage broke. -->
  <logger name="com.zaxxer.hikari" level="ERROR"/>
  <root level="WARN">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
