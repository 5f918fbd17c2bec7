"""Runs a script in a page that the product wrote, in Chromium."""

import html
import json
import os
import re
import subprocess
from pathlib import Path

HELPERS = """
    const all = (selector, root = document) => [...root.querySelectorAll(selector)];
    const texts = (selector, root) => all(selector, root).map(node => node.textContent);
"""


def chromium(page, *options):
    """Opens a page in headless Chromium, and returns what that prints."""
    profile = f"--user-data-dir={Path('browser').resolve()}"
    command = ["chromium", "--headless", "--no-sandbox", "--disable-background-networking", profile, *options]
    # Chromium makes a socket in TMPDIR, and the path of a socket must be short.
    environment = {name: value for name, value in os.environ.items() if name != "TMPDIR"}
    return subprocess.check_output(
        [*command, Path(page).resolve().as_uri()], encoding="utf-8", env=environment, timeout=120
    )


def in_browser(page, script):
    """Runs a script at the end of the page, and returns what the script returns."""
    probe = f"<script>document.body.textContent = JSON.stringify((() => {{ {HELPERS} {script} }})())</script></body>"
    Path("probe.html").write_text(Path(page).read_text(encoding="utf-8").replace("</body>", probe), encoding="utf-8")
    dumped = chromium("probe.html", "--dump-dom", "--window-size=1400,900")
    return json.loads(html.unescape(re.search("<body>(.*?)\n*</body>", dumped, re.DOTALL)[1]))
