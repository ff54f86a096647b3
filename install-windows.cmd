@echo off
rem Installs, upgrades or repairs xlcalc and its Excel add-in. This finds Python, and installer\install.py does the rest.
setlocal EnableExtensions DisableDelayedExpansion
title Install xlcalc
set "status=1"

set "script=%~dp0installer\install.py"
if exist "%script%" goto search
set "data=%LOCALAPPDATA%\xlcalc"
if defined XLCALC_HOME set "data=%XLCALC_HOME%"
set "script=%data%\program\installer\install.py"
echo The rest of the download is not beside this file.
echo If it is still in a zip file, right-click that, choose Extract All, and open this file in the new folder.
if not exist "%script%" goto end
echo Meanwhile, the xlcalc that you already have will be repaired. It will not be upgraded.
echo.

:search
set "found="
for %%v in (15 14 13 12 11) do call :version %%v
set "candidate=py"
call :try
set "candidate=python"
call :try
if defined found goto install
echo xlcalc needs Python 3.11 or newer, and none that it can use was found. Nothing was changed.
echo.
echo  1. Go to https://www.python.org/downloads/windows/
echo  2. Download the "Windows installer (64-bit)", even on a PC with an ARM processor.
echo     A 32-bit Python will not do, nor one from the Microsoft Store.
echo  3. Open it and accept its suggestions.
echo  4. Double-click this file again.
goto end

:install
"%found%" -E -B "%script%"
set "status=%errorlevel%"

:end
echo.
pause
exit /b %status%

:version
set "candidate=%LOCALAPPDATA%\Programs\Python\Python3%1\python.exe"
call :try
set "candidate=%LOCALAPPDATA%\Python\pythoncore-3.%1-64\python.exe"
call :try
set "candidate=%ProgramFiles%\Python3%1\python.exe"
call :try
set "candidate=%SystemDrive%\Python3%1\python.exe"
call :try
goto :eof

:try
if defined found goto :eof
"%candidate%" -E -B "%script%" --suitable >nul 2>nul
if "%errorlevel%"=="0" set "found=%candidate%"
goto :eof
