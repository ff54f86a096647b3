#!/bin/sh
# Installs, upgrades or repairs xlcalc and its Excel add-in. This finds Python, and installer/install.py does the rest.

script="$(dirname "$0")/installer/install.py"
if [ ! -f "$script" ]; then
    script="${XLCALC_HOME:-$HOME/Library/Application Support/xlcalc}/program/installer/install.py"
    if [ ! -f "$script" ]; then
        echo "The rest of the download is not beside this file. Download xlcalc again, and open this file in its folder."
        exit 1
    fi
    echo "No download is beside this file, so the xlcalc that you already have will be repaired, not upgraded."
fi

# Apple's /usr/bin/python3 is too old, and trying it would offer to install the developer tools.
for version in 3.15 3.14 3.13 3.12 3.11 3; do
    for python in "/Library/Frameworks/Python.framework/Versions/$version/bin/python3" \
        "/opt/homebrew/bin/python$version" "$(command -v "python$version")"; do
        if [ "$python" != /usr/bin/python3 ] && "$python" -E -B "$script" --suitable >/dev/null 2>&1; then
            exec "$python" -E -B "$script"
        fi
    done
done

cat <<'END'
xlcalc needs Python 3.11 or newer, and none that it can use was found. Nothing was changed.

 1. Go to https://www.python.org/downloads/macos/
 2. Download the macOS installer, open it and accept its suggestions.
 3. Double-click this file again.
END
exit 1
