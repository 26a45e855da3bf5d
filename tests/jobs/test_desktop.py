import configparser
import shlex
import subprocess
from xml.etree import ElementTree

from designer.jobs.desktop import install_desktop_entry


def test_the_entry_starts_this_installation_for_the_type_that_it_registers(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    entry, kinds, picture = install_desktop_entry()
    parser = configparser.ConfigParser(interpolation=None)
    parser.read(entry)
    keys, (kind,) = parser["Desktop Entry"], ElementTree.parse(kinds).getroot()
    assert keys["MimeType"] == f"{kind.get('type')};"
    assert picture == tmp_path / "icons/hicolor/scalable/apps" / f"{keys['Icon']}.svg"
    command = shlex.split(keys["Exec"].replace("%f", "--version"))
    assert subprocess.check_output(command, text=True, cwd=tmp_path).startswith("rct2-designer ")
