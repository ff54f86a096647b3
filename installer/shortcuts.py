"""Make Repair xlcalc, and put the xlcalc command on the user's PATH. It runs in the new environment.

Only the command goes on the PATH, in a folder of its own, so that `python` and `pip` stay the user's.
"""

import os
import shlex
import shutil
import sys
from contextlib import suppress
from pathlib import Path


def add_to_windows_path(folder: Path) -> None:
    if sys.platform != "win32":
        return
    import winreg

    import win32con
    import win32gui

    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            path, kind = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            path, kind = "", winreg.REG_EXPAND_SZ
        if str(folder).casefold() not in path.casefold().split(";"):
            winreg.SetValueEx(key, "Path", 0, kind, f"{path.rstrip(';')};{folder}".lstrip(";"))
    with suppress(
        win32gui.error
    ):  # Explorer hands the new PATH to new windows once it is told, or else after a restart
        win32gui.SendMessageTimeout(
            win32con.HWND_BROADCAST, win32con.WM_SETTINGCHANGE, 0, "Environment", win32con.SMTO_ABORTIFHUNG, 2000
        )


def on_windows(program: Path) -> str:
    import pythoncom
    from win32com.shell import shell

    shutil.copyfile(program / "python" / "Scripts" / "xlcalc.exe", program / "bin" / "xlcalc.exe")
    add_to_windows_path(program / "bin")
    menu = Path(os.environ["APPDATA"], "Microsoft", "Windows", "Start Menu", "Programs")
    menu.mkdir(parents=True, exist_ok=True)
    link = pythoncom.CoCreateInstance(shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink)
    link.SetPath(str(program / "install-windows.cmd"))
    link.QueryInterface(pythoncom.IID_IPersistFile).Save(str(menu / "Repair xlcalc.lnk"), 0)
    return (
        "If it ever stops working, close Excel and open Repair xlcalc from the Start menu.\n"
        "The xlcalc command works in any new Command Prompt."
    )


def on_a_mac(program: Path) -> str:
    (command := program / "bin" / "xlcalc").unlink(missing_ok=True)
    command.symlink_to(program / "python" / "bin" / "xlcalc")
    profile = Path.home() / ".zprofile"
    if os.environ.get("SHELL", "").endswith("bash"):  # it reads only the first of these that exists
        profiles = [Path.home() / name for name in (".bash_profile", ".bash_login", ".profile")]
        profile = next(filter(Path.exists, profiles), profiles[0])
    line = f'export PATH="$PATH":{shlex.quote(str(program / "bin"))}  # the xlcalc command'.encode()
    if not profile.exists() or line not in profile.read_bytes():
        with profile.open("ab") as stream:
            stream.write(b"\n" + line + b"\n")
    (repair := Path.home() / "Applications" / "Repair xlcalc.command").parent.mkdir(exist_ok=True)
    home, launcher = (shlex.quote(str(path)) for path in (program.parent, program / "install-mac.command"))
    repair.write_text(f"#!/bin/sh\nXLCALC_HOME={home} exec /bin/sh {launcher}\n", encoding="utf-8")
    repair.chmod(0o755)
    return (
        "If it ever stops working, close Excel and open Repair xlcalc, in Applications in your home folder.\n"
        f"The xlcalc command works in any new Terminal window. For that, {profile} has one line more."
    )


if __name__ == "__main__":
    program = Path(sys.argv[1])
    (program / "bin").mkdir(exist_ok=True)
    print(on_windows(program) if sys.platform == "win32" else on_a_mac(program))
