@echo off
rem Runs wotdir from the release archive on Windows.
setlocal
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
set "options=-XX:MaxInlineLevel=5 -XX:FreqInlineSize=80 -XX:InlineSmallCode=600"
if not defined JAVA_OPTS if not defined JDK_JAVA_OPTIONS if not defined JAVA_TOOL_OPTIONS set "options=%options% -XX:+UseSerialGC -Xms128m -Xmn48m"
"%java%" %options% %JAVA_OPTS% -jar "%~dp0..\lib\quarkus-run.jar" %*
