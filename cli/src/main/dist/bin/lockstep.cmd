@echo off
rem Starts Lockstep from the jars in ..\lib. JAVA_HOME picks the JVM; JAVA_OPTS adds options to it.
setlocal
set "LOCKSTEP_JAVA=java"
if defined JAVA_HOME set "LOCKSTEP_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if exist "%LOCKSTEP_JAVA%" goto found
if not defined JAVA_HOME where /q java && goto found
>&2 echo lockstep: cannot find Java; install Java 17 or later, or point JAVA_HOME at it
exit /b 1

:found
rem The Unix launcher beside this file explains these options.
set "LOCKSTEP_COLLECTOR=-XX:+UseSerialGC -XX:MaxNewSize=16m -XX:MaxTenuringThreshold=1 -XX:MetaspaceSize=128m"
set | findstr /r /c:"^[_A-Z]*JAVA[_A-Z]*=.*-XX:+Use[A-Za-z0-9]*GC" >nul && set "LOCKSTEP_COLLECTOR="
set "LOCKSTEP_ALIGNED="
for %%c in (graph run rx tx calibrate replay generate study air) do if "%~1"=="%%c" set "LOCKSTEP_ALIGNED=-XX:ObjectAlignmentInBytes=64"
"%LOCKSTEP_JAVA%" "@%~dp0jvm.options" %LOCKSTEP_COLLECTOR% %LOCKSTEP_ALIGNED% %JAVA_OPTS% -jar "%~dp0..\lib\lockstep.jar" %*
exit /b %ERRORLEVEL%
