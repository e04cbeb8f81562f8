@echo off
rem Runs Canvass from an unpacked archive. JAVA_HOME chooses the Java, and JAVA_OPTS is passed to it.
setlocal
set "jar=%~dp0..\canvass.jar"
if not exist "%jar%" (
  echo Error: this launcher runs from the archive. Build it with mvn package, and unpack the zip in target. 1>&2
  exit /b 1
)
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
"%java%" "@%~dp0jvm.options" %JAVA_OPTS% -jar "%jar%" %*
exit /b %ERRORLEVEL%
