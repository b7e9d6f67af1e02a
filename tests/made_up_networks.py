"""`python -m tests.made_up_networks FILE COMMAND ...` runs mcidrill on the networks in a JSON file.

Their addresses are on loopback, so nothing is opened to a real network.
"""

import json
import os
import sys
from pathlib import Path

import django

from mcidrill.cli import main

if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "mcidrill.settings"
    django.setup()
    from mcidrill.serving import network

    listed = Path(sys.argv.pop(1))
    network.find_networks = lambda: [
        network.LaptopNetwork(*x) for x in json.loads(listed.read_bytes())
    ]
    main()
