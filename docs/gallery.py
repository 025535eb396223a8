"""Redraw the pictures in docs/images, by running the commands that docs/gallery.md shows.

python docs/gallery.py            every picture
python docs/gallery.py NAME ...   only these
"""

import re
import subprocess
import sys
from pathlib import Path

from PIL import Image

HERE = Path(__file__).parent
COMMAND = re.compile(r"^`mganalytic (figure (\S+) --out ([\w.-]+).*)`$", re.MULTILINE)


def shrink(path):
    """Three quarters of the size, in a small palette, so that the repository stays light."""
    with Image.open(path) as picture:
        size = (3 * picture.width // 4, 3 * picture.height // 4)
        smaller = picture.convert("RGB").resize(size, Image.Resampling.LANCZOS)
    smaller.quantize(128, Image.Quantize.FASTOCTREE).save(path, optimize=True)


if __name__ == "__main__":
    for arguments, name, file in COMMAND.findall((HERE / "gallery.md").read_text(encoding="utf-8")):
        if name in sys.argv[1:] or not sys.argv[1:]:
            command = [sys.executable, "-m", "mganalytic", *arguments.split()]
            subprocess.run(command, cwd=HERE / "images", check=True)
            shrink(HERE / "images" / file)
