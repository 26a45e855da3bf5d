"""What a bundle's programs run. They stand in for Python too, as the product starts its child processes with it."""

import os
import runpy
import sys
from multiprocessing import freeze_support

if __name__ == "__main__":
    if sys.platform == "linux":
        # Other programs, such as lp or a reader under test, must get the system's libraries and not the bundle's.
        os.environ.pop("LD_LIBRARY_PATH", None)
        if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", ""):
            os.environ["LD_LIBRARY_PATH"] = original
        os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"
    freeze_support()
    module = "designer"
    if sys.argv[1:3] == ["-P", "-m"]:
        module, sys.argv[1:] = sys.argv[3], sys.argv[4:]
    runpy.run_module(module, run_name="__main__")
