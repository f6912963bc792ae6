@echo off
rem Runs flexslot: from the zip as it is, from a checkout after building what has changed.
rem JAVA_HOME picks the Java; FLEXSLOT_OPTS adds JVM options.
setlocal
set "home=%~dp0"
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
set "version="
set "major=0"
rem cmd takes off the outer quotes.
for /f "tokens=2,3" %%a in ('^""%java%" -version 2^>^&1^"') do if "%%a"=="version" set "version=%%~b"
for /f "delims=.-+_" %%a in ("%version%") do set "major=%%a"
if %major% lss 17 (
  echo error: flexslot needs Java 17 or later. Install it, or set JAVA_HOME. 1>&2
  exit /b 4
)

set "jar=%home%flexslot.jar"
set "cache=%LOCALAPPDATA%\flexslot"
if exist "%jar%" goto archive

set "jar=%home%cli\target\flexslot.jar"
set "cache=%home%cli\target"
if not exist "%jar%" goto build
powershell -NoProfile -Command "$built = (Get-Item -LiteralPath $env:jar).LastWriteTime; Set-Location -LiteralPath $env:home; if (@(Get-Item pom.xml, *\pom.xml) + @(Get-Item *\src\main | Get-ChildItem -Recurse -File) | Where-Object LastWriteTime -gt $built) { exit 1 }" <nul
if not errorlevel 1 goto archive

:build
echo building flexslot ... 1>&2
del "%jar%" 2>nul
pushd "%home%"
call mvn -B -q -Dstyle.color=never -pl cli -am -DskipTests -Dassembly.skipAssembly package <nul 1>&2
popd
if not exist "%jar%" (
  echo error: the build failed. It needs Maven; or use the zip. 1>&2
  exit /b 4
)

:archive
rem Class-data sharing halves start-up. The archive belongs to one Java and one jar, and is made by a trial run.
for %%f in ("%jar%") do set "stamp=%version%-%%~zf-%%~tf"
set "stamp=%stamp::=%"
set "stamp=%stamp:/=%"
set "archive=%cache%\classes-%stamp%.jsa"
if exist "%archive%" goto run
set "trial=%cache%\trial-%RANDOM%"
mkdir "%trial%" 2>nul
del "%cache%\classes-*.jsa" 2>nul
"%java%" "-XX:ArchiveClassesAtExit=%archive%" -XX:+UseParallelGC -XX:TieredStopAtLevel=1 -jar "%jar%" solve "%home%examples\car.csv" --out "%trial%" --effort 1 <nul >nul 2>nul
rmdir /s /q "%trial%" 2>nul
if not exist "%archive%" copy nul "%archive%" >nul 2>nul

:run
rem The options are explained in the launcher for Linux and macOS.
set "hottest=-XX:Tier4InvocationThreshold=1000000 -XX:Tier4MinInvocationThreshold=100000 -XX:Tier4CompileThreshold=3000000 -XX:Tier4BackEdgeThreshold=8000000"
set "tuning=-XX:TieredStopAtLevel=1 -XX:C1MaxInlineSize=20 -XX:C1MaxInlineLevel=4"
set "heap=-Xms96m -Xmn48m"
set "long="
if "%~1"=="solve" for %%a in (%*) do (
  if "%%~a"=="--prove" set "long=yes"
  if 1%%~za geq 11000000 set "long=yes"
)
if defined long set "tuning=%hottest% -XX:+UnlockDiagnosticVMOptions -XX:-C1ProfileBranches -XX:-C1ProfileCalls -XX:-C1ProfileVirtualCalls -XX:-C1ProfileInlinedCalls -XX:-C1ProfileCheckcasts"
if "%~1"=="worker" set "heap=-Xms320m -Xmn256m"
if "%~1"=="worker" set "tuning=%hottest%"
set "collector=-XX:+UseParallelGC"
set "own=- %FLEXSLOT_OPTS% %JAVA_TOOL_OPTIONS% %JDK_JAVA_OPTIONS% "
set "own=%own:"=%"
if not "%own:-Xm=%"=="%own%" set "heap="
if not "%own:HeapSize=%"=="%own%" set "heap="
if not "%own:GC =%"=="%own%" set "collector="
set "shared=-Xshare:auto"
if exist "%archive%" for %%f in ("%archive%") do if %%~zf gtr 0 set "shared=-XX:SharedArchiveFile=%archive%"
"%java%" "%shared%" %collector% %heap% -XX:MaxRAMPercentage=75 -XX:-UsePerfData -Xlog:disable -Dsun.misc.unsafe.memory.access=allow %tuning% %FLEXSLOT_OPTS% -jar "%jar%" %*
set "code=%errorlevel%"
if not "%code%"=="1" exit /b %code%
rem A Java that cannot start exits with 1 too, which means "faults found".
"%java%" "%shared%" %collector% %heap% %tuning% %FLEXSLOT_OPTS% --dry-run -jar "%jar%" <nul >nul 2>nul && exit /b 1
echo error: Java cannot start. Check FLEXSLOT_OPTS, JAVA_TOOL_OPTIONS and the free memory. 1>&2
exit /b 4
