"""Makes docs/proof.png from a sample. Needs Chromium.

usage: python docs/picture.py
"""

import subprocess
import sys
import tempfile
from pathlib import Path

DOCS = Path(__file__).resolve().parent
SAMPLE = "samples/departments.pica3"
# One volume is left in view, and the mouse points at the level that it has from its department.
POSE = """<style>#overview, #gaps, #signing { display: none }</style><script>
byId("search").value = "Bockwindmühlen";
filter();
mark(document.querySelector('article:not([hidden]) .line[data-tags~="4006"]'));
</script></body>"""


def main() -> None:
    command = [sys.executable, "-m", "pica3marc", "proof", SAMPLE, "--profile", "standard", "--quiet"]
    page = subprocess.check_output(command, cwd=DOCS.parent, encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder:
        posed = Path(folder, "proof.html")
        posed.write_text(page.replace("</body>", POSE), encoding="utf-8")
        options = ["--headless", "--no-sandbox", "--disable-background-networking", "--hide-scrollbars"]
        options += [f"--user-data-dir={folder}", "--window-size=1280,1450", f"--screenshot={DOCS / 'proof.png'}"]
        subprocess.run(["chromium", *options, posed.as_uri()], check=True, capture_output=True)


if __name__ == "__main__":
    main()
